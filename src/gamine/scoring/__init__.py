"""Relevance scores, for the tool and the replication: ALS, embeddings, and ranking."""
