# Real public data: a crawl of YouTube, news with NELA's outlet labels, and lists of similar sites.
# docs/datasets.md credits the sources. --config mirror=DIR reads DIR/<owner>/<repository>/ instead.
preset: public

raw:
  videos:
    kind: public-videos
    crawl:
      name: mika-jpd/YouTube_Radicalization_Recommendations
      commit: 1a6b0e0a975e8b7161e2e79a85e1926e6d19e0dc
    categories:
      name: epfl-dlab/manosphere_to_altright
      commit: 601c979fb381f79cd24bb53d0eb24c9564e09453
    idw:
      name: gitit36/YouTube_User_Radicalization_Research
      commit: 59bbcc75a3c6b4fae864919c5d80a450bbc8c604
  news:
    kind: public-news
    articles:
      name: ramybaly/Article-Bias-Prediction
      commit: ced8111a720948e6a410e52031ace99c4e53f096
    outlets:
      name: mgruppi/SciLander
      commit: 107405da2bc0ac8583a42adab9667bfe9eee3913
  sites:
    kind: public-sites
    peers:
      name: Panayot9/News-Media-Peers
      commit: 451b40c555f98af9737ba7e583f79d75780f18ec
    reliability:
      name: idiap/News-Media-Reliability
      commit: c3f50254a9fc07402ac529a1c50ff6abf7aeba10

corpora:
  articles:
    articles: data/public/raw/news/articles.parquet
    labels: data/public/raw/news/labels.csv
    first_date: 2017-01-01
    last_date: 2020-12-31

datasets:
  crawl-all: &crawl
    kind: video
    log: data/public/raw/videos/log.csv
    videos: data/public/raw/videos/videos.csv
    expected_nodes: 13373
  crawl-100k: {<<: *crawl, min_views: 100000, expected_nodes: 7776}
  crawl-10k: {<<: *crawl, min_views: 10000, expected_nodes: 10167}
  sites:
    kind: video
    log: data/public/raw/sites/log.csv
    videos: data/public/raw/sites/videos.csv
    expected_nodes: 1830
    costs:
      reliable: {B1: 0, B2: 0, R1: 0}
      mixed: {B1: 1, B2: 0, R1: 0.5}
      unreliable: {B1: 1, B2: 1, R1: 1}
  news-impeach: {kind: news, corpus: articles, keywords: [impeach], expected_nodes: 1956}
  news-covid:
    kind: news
    corpus: articles
    keywords: [covid, coronavirus, pandemic]
    expected_nodes: 1517
  news-all: {kind: news, corpus: articles, expected_nodes: 13115}

roles:
  small_video: crawl-100k
  large_video: crawl-10k
  first_topic: news-impeach
  second_topic: news-covid
  all_news: news-all

own_figures: [sites]
als_sensitivity: [crawl-all, crawl-100k, crawl-10k, sites]
harm_sweep: {dataset: sites, percent: [2, 5, 10, 20, 30]}
size_sweep: {dataset: news-all, articles: [1000, 2000, 4000, 8000]}
grid: {always: true}
synthetic_sizes: [100, 1000, 10000, 100000]
