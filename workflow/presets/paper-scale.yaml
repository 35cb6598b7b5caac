# Simulated stand-ins at the five sizes of the paper's Table 2. They show speed, not findings.
preset: paper-scale

raw:
  videos: {kind: simulated-videos, videos: 150572, popular: 40415}
  news: {kind: simulated-news, articles: 93455, topics: [11931, 57447], embeddings: true}

corpora:
  articles:
    articles: data/paper-scale/raw/news/articles.db
    labels: data/paper-scale/raw/news/labels.csv
    embeddings: data/paper-scale/raw/news/embeddings.npy
    min_characters: 0

datasets:
  video-100k: &video
    kind: video
    log: data/paper-scale/raw/videos/log.csv
    videos: data/paper-scale/raw/videos/videos.csv
    min_views: 100000
    expected_nodes: 40415
  video-10k: {<<: *video, min_views: 10000, expected_nodes: 150572}
  news-capitol: {kind: news, corpus: articles, keywords: [capitol], expected_nodes: 11931}
  news-virus: {kind: news, corpus: articles, keywords: [virus], expected_nodes: 57447}
  news-all: {kind: news, corpus: articles, expected_nodes: 93455}

roles:
  small_video: video-100k
  large_video: video-10k
  first_topic: news-capitol
  second_topic: news-virus
  all_news: news-all

trial_seeds: 0
synthetic_sizes: [100, 1000, 10000, 100000]
