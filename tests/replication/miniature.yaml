preset: miniature
raw:
  videos: {kind: simulated-videos, videos: 300, popular: 150, crawls: 6}
  news: {kind: simulated-news, articles: 300, topics: [60, 120], embeddings: true}
  walks: {kind: simulated-walks, pages: 60, games: 200}
corpora:
  articles:
    articles: data/miniature/raw/news/articles.db
    labels: data/miniature/raw/news/labels.csv
    embeddings: data/miniature/raw/news/embeddings.npy
    min_characters: 0
datasets:
  small: &video
    kind: video
    log: data/miniature/raw/videos/log.csv
    videos: data/miniature/raw/videos/videos.csv
    min_views: 100000
    als: {factors: 8}
  large: {<<: *video, min_views: 10000}
  own: {<<: *video, min_views: 30000}
  capitol: {kind: news, corpus: articles, keywords: [capitol]}
  virus: {kind: news, corpus: articles, keywords: [virus]}
  news: {kind: news, corpus: articles}
  homophily: {kind: synthetic, model: SH, nodes: 60, cost: R}
roles: {small_video: small, large_video: large, first_topic: capitol, second_topic: virus, all_news: news}
als_sensitivity: [small]
synthetic_sizes: [30]
budget: 6
timing_repeats: 1
timing_sizes: {gamine: [60, 120], mms-unpruned: [60, 120]}
trial_seeds: 2
own_figures: [own]
harm_sweep: {dataset: own, percent: [10]}
size_sweep: {dataset: news, articles: [100]}
demotion: [small]
walks: walks
transfer:
  Halves: {here: small, holdout: crawl}
  Seeds: {here: small, there: [small_seed-1]}
experiments:
  leaderboard: {datasets: [small, homophily], algorithms: [gamine, busiest-link, bl1], seeds: 2, always: true}
