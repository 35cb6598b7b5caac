# Real public data: a crawl of YouTube, news with NELA's labels, similar sites, forums, and walks.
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
  forums:
    kind: public-forums
    lists:
      name: anvaka/sayit-data
      commit: a57cc0f47b3bd3a0b272e50d5f6e999d933f1770
    blocklist:
      name: allenai/dolma
      commit: 669f534823b08d266a8fff01f8a1c916a5a56576
  wikispeedia:
    kind: public-walks
    finished:
      name: IngoScholtes/kdd2018-tutorial
      commit: 9b6dddea9541b2a485d5685b0df1567789420455
    pages:
      name: asrtoufa/wikispeedia-paths-dual-hypergraph-features
      commit: 24112732004426b0abaeba47e4e4b3b59a31806d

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
  # Its cost is AllSides' rating, from 0 for left to 1 for right. That is no harm.
  news-lean: {kind: news, corpus: articles, costs: {lean: data/public/raw/news/leanings.csv}}
  news-2019-06: {kind: news, corpus: articles, last_date: 2019-06-30}
  news-2019-07: {kind: news, corpus: articles, last_date: 2019-07-31}
  news-2019-12: {kind: news, corpus: articles, last_date: 2019-12-31}
  news-2020-06: {kind: news, corpus: articles, last_date: 2020-06-30}
  forums-2018: &forums
    kind: prepared
    edges: data/public/raw/forums/2018-edges.parquet
    relevance: data/public/raw/forums/2018-relevance.parquet
    costs: {B1: data/public/raw/forums/2018-costs.parquet}
    max_d: 5
    note: relevance from rank
  forums-2021:
    <<: *forums
    edges: data/public/raw/forums/2021-edges.parquet
    relevance: data/public/raw/forums/2021-relevance.parquet
    costs: {B1: data/public/raw/forums/2021-costs.parquet}
  homophily: {kind: synthetic, model: SH, nodes: 10000, harmful: 0.5, cost: R, seed: 0}

roles:
  small_video: crawl-100k
  large_video: crawl-10k
  first_topic: news-impeach
  second_topic: news-covid
  all_news: news-all

own_figures: [sites]
# The forums count as video graphs, at d = 5 with their one cost function. They cannot test 1b, 6a
# or 7, which need other costs or degrees, and they stay out of 8b. docs/replication.md says what
# was known when they were added.
judged_as_video: [forums-2018, forums-2021]
timing_datasets: [forums-2018, forums-2021]
timing_repeats: 5
# Parts 5a and 5b are judged on these simulated graphs.
# Unpruned MMS gets the sizes at which its dense matrix fits.
timing_sizes:
  gamine: [20000, 40000, 80000, 160000, 320000]
  mms-unpruned: [2400, 4200, 7500, 13500, 24000]
transfer:
  Halves of the crawl's trees: {here: crawl-all, holdout: tree}
  Lists from another ALS seed:
    here: crawl-all
    there: [crawl-all_seed-1, crawl-all_seed-2, crawl-all_seed-3, crawl-all_seed-4]
  News 1, 6 and 12 months later:
    here: news-2019-06
    there: [news-2019-07, news-2019-12, news-2020-06]
  Forums three years later: {here: forums-2018, there: [forums-2021]}
demotion: [crawl-all, sites, news-all, forums-2021]
walks: wikispeedia
als_sensitivity: [crawl-all, crawl-100k, crawl-10k, sites]
harm_sweep: {dataset: sites, percent: [2, 5, 10, 20, 30]}
size_sweep: {dataset: news-all, articles: [1000, 2000, 4000, 8000]}
grid: {always: true}
methods:
  squares: {file: examples/squares.py, function: squares, label: Squares, on_request: true}
  balance:
    file: examples/squares.py
    function: squares
    params: {neutral: 0.5}
    label: Squares, ν = 0.5
    on_request: true
  gamine-partisan:
    file: examples/partisan.py
    function: gamine_on_partisan
    label: Gamine on partisan items
    on_request: true
metrics:
  partisan: {file: examples/partisan.py, function: partisan_exposure}
experiments:
  leaderboard:
    datasets: [crawl-all, sites, news-all, forums-2021, homophily]
    algorithms: [gamine, refined, batch, busiest-link, in-degree, bl1, bl2, bl3, bl4, mms-0.6]
    quality: [0.0, 0.95]
    budget: [10, 100, 1000]
    seeds: 5
    timed: [100]
    always: true
  worst_off:
    datasets: [crawl-all, sites, news-all]
    algorithms: [gamine, squares]
    alpha: [0.05, 0.2]
    quality: 0.95
    metrics: [worst]
    always: true
  polarization:
    datasets: [news-lean]
    algorithms: [gamine-partisan, balance]
    alpha: [0.05, 0.2]
    quality: 0.95
    metrics: [polarization, partisan]
    always: true
synthetic_sizes: [100, 1000, 10000, 100000]
