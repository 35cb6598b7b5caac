# The paper's own data, which you put in data/paper/given under the names below, as you got it.
# With only the YouTube or only the NELA files, you get the outputs that those allow.
# A size other than the paper's gives a warning. See docs/datasets.md#the-papers-data.
preset: paper
skip_missing: true

corpora:
  nela: &nela
    articles: data/paper/given/nela-gt-2021.db
    labels: data/paper/given/labels.csv
    first_date: 2021-01-01
    last_date: 2021-01-31
    min_characters: 140
    ask: >-
      NELA-GT-2021 (the database, or the folder newsdata) and its labels_all.csv;
      ask its authors, Gruppi, Horne and Adalı
    if_present:
      - &all_labels {labels: data/paper/given/labels_all.csv}
      - &tabbed_labels {labels: data/paper/given/labels_all.tab}
      - articles: data/paper/given/nela-gt-2021.db
      - articles: data/paper/given/newsdata
  capitol:
    <<: *nela
    articles: data/paper/given/nela-capitol-2021.db
    if_present: [*all_labels, *tabbed_labels]
  covid:
    <<: *nela
    articles: data/paper/given/nela-covid-2021.db
    if_present: [*all_labels, *tabbed_labels]

datasets:
  YT-100k: &youtube
    kind: video
    log: data/paper/given/youtube-log.csv
    videos: data/paper/given/youtube-videos.csv
    min_views: 100000
    expected_nodes: 40415
    ask: >-
      the YouTube log and video table (or no_sink_video_recommendations.tsv and videos.tsv);
      ask Ribeiro et al., the authors of "Auditing Radicalization Pathways on YouTube"
    if_present:
      - {log: data/paper/given/youtube-log.csv, videos: data/paper/given/youtube-videos.csv}
      # As the code of Fabbri et al. reads them.
      - log: data/paper/given/no_sink_video_recommendations.tsv
        videos: data/paper/given/videos.tsv
        harmless_categories: [Media]
        columns:
          source: 1
          target: 2
          count: 3
          video: [video_id, video]
          channel: [channel, channel_id, 2]
          category: [category, 3]
          views: [view_count, views]
  YT-10k: {<<: *youtube, min_views: 10000, expected_nodes: 150572}
  NF-Jan06:
    kind: news
    corpus: nela
    keywords_file: data/paper/given/january-6-keywords.txt
    expected_nodes: 11931
    ask: the January 6 keywords, one per line, or nela-capitol-2021.db; ask NELA-GT's authors
    if_present:
      - keywords_file: data/paper/given/january-6-keywords.txt
      - {corpus: capitol, keywords_file: null}
  NF-Cov19:
    kind: news
    corpus: nela
    keywords_file: data/paper/given/covid-19-keywords.txt
    expected_nodes: 57447
    ask: the COVID-19 keywords, one per line, or nela-covid-2021.db; ask NELA-GT's authors
    if_present:
      - keywords_file: data/paper/given/covid-19-keywords.txt
      - {corpus: covid, keywords_file: null}
      # SciLander's list, used as there.
      - {keywords_file: data/paper/given/CDC+COVID_vocab.txt, search_titles: true}
  NF-All: {kind: news, corpus: nela, expected_nodes: 93455}

roles:
  small_video: YT-100k
  large_video: YT-10k
  first_topic: NF-Jan06
  second_topic: NF-Cov19
  all_news: NF-All

als_sensitivity: [YT-100k, YT-10k]
synthetic_sizes: [100, 1000, 10000, 100000]
timing_sizes:
  gamine: [20000, 40000, 80000, 160000, 320000]
  mms-unpruned: [2400, 4200, 7500, 13500, 24000]
