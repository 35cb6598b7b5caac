# The default preset: small simulated stand-ins, made as raw files and read like real ones.
# A preset in workflow/presets replaces each top-level key that it sets. See docs/pipeline.md.
preset: demo

raw:
  videos: {kind: simulated-videos, videos: 6000, popular: 1600, crawls: 100}
  news: {kind: simulated-news, articles: 3000, topics: [400, 1800]}
  walks: {kind: simulated-walks, pages: 1000, games: 5000}

corpora:
  articles:
    articles: data/demo/raw/news/articles.db
    labels: data/demo/raw/news/labels.csv
    first_date: 2021-01-01
    last_date: 2021-01-31

datasets:
  video-100k:
    kind: video
    log: data/demo/raw/videos/log.csv
    videos: data/demo/raw/videos/videos.csv
    min_views: 100000
  video-10k:
    kind: video
    log: data/demo/raw/videos/log.csv
    videos: data/demo/raw/videos/videos.csv
    min_views: 10000
  news-capitol: {kind: news, corpus: articles, keywords: [capitol]}
  news-virus: {kind: news, corpus: articles, keywords: [virus]}
  news-all: {kind: news, corpus: articles}
  news-early: {kind: news, corpus: articles, last_date: 2021-01-15}

roles:
  small_video: video-100k
  large_video: video-10k
  first_topic: news-capitol
  second_topic: news-virus
  all_news: news-all

als_sensitivity: [video-100k]
transfer:
  Halves of the simulated crawls: {here: video-10k, holdout: crawl}
  Lists from another ALS seed: {here: video-100k, there: [video-100k_seed-1, video-100k_seed-2]}
  Simulated news, 16 days later: {here: news-early, there: [news-all]}
demotion: [video-10k, news-all]
walks: walks
experiments:
  leaderboard:
    datasets: [video-100k, news-all]
    quality: [0.0, 0.95]
    budget: [10, 100]
    seeds: 3
    timed: [100]
    always: true
trial_seeds: 0 # stand-ins decide no claim, so they get no runs beyond those of the figures
synthetic_sizes: [100, 1000, 10000]

# The other presets inherit what follows.

budget: 100
recheck: 100
discount: position

grid:
  algorithms: [gamine]
  d: [5, 10, 20]
  alpha: [0.05, 0.1, 0.2]
  shape: [uniform, skewed]
  quality: [0.0, 0.5, 0.9, 0.95, 0.99]

# The paper's Table 7.
video_costs:
  Alt-lite: {B1: 1, B2: 1, R1: 0.8, R2: 0.8}
  Alt-right: {B1: 1, B2: 1, R1: 1.0, R2: 1.0}
  Incel: {B1: 0, B2: 1, R1: 0.4, R2: 0.6}
  IDW: {B1: 1, B2: 1, R1: 0.6, R2: 0.2}
  MGTOW: {B1: 0, B2: 1, R1: 0.4, R2: 0.6}
  MRA: {B1: 0, B2: 1, R1: 0.2, R2: 0.4}
  NONE: {B1: 0, B2: 0, R1: 0, R2: 0}
  PUA: {B1: 0, B2: 1, R1: 0.2, R2: 0.4}
  center: {B1: 0, B2: 0, R1: 0, R2: 0}
  left: {B1: 0, B2: 0, R1: 0, R2: 0}
  left-center: {B1: 0, B2: 0, R1: 0, R2: 0}
  right: {B1: 0, B2: 0, R1: 0, R2: 0}
  right-center: {B1: 0, B2: 0, R1: 0, R2: 0}
