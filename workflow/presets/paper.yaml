# The paper's own data, which you supply in data/paper/given. If your columns have other names, set
# `columns` (docs/datasets.md). A size other than the paper's gives a warning.
preset: paper

corpora:
  nela:
    articles: data/paper/given/nela-gt-2021.db
    labels: data/paper/given/labels.csv
    first_date: 2021-01-01
    last_date: 2021-01-31
    min_characters: 140
    ask: NELA-GT-2021 and its outlet labels, by Gruppi, Horne and Adalı, on Harvard Dataverse

datasets:
  YT-100k: &youtube
    kind: video
    log: data/paper/given/youtube-log.csv
    videos: data/paper/given/youtube-videos.csv
    min_views: 100000
    expected_nodes: 40415
    ask: >-
      the YouTube log (source,target,count) and video table (video,channel,category,views);
      ask Ribeiro et al., the authors of "Auditing Radicalization Pathways on YouTube"
  YT-10k: {<<: *youtube, min_views: 10000, expected_nodes: 150572}
  NF-Jan06:
    kind: news
    corpus: nela
    keywords_file: data/paper/given/january-6-keywords.txt
    expected_nodes: 11931
    ask: the January 6 keywords, one per line; ask the authors of NELA-GT-2021
  NF-Cov19:
    kind: news
    corpus: nela
    keywords_file: data/paper/given/covid-19-keywords.txt
    expected_nodes: 57447
    ask: the COVID-19 keywords, one per line; ask the authors of NELA-GT-2021
  NF-All: {kind: news, corpus: nela, expected_nodes: 93455}

roles:
  small_video: YT-100k
  large_video: YT-10k
  first_topic: NF-Jan06
  second_topic: NF-Cov19
  all_news: NF-All

als_sensitivity: [YT-100k]
synthetic_sizes: [100, 1000, 10000, 100000]
