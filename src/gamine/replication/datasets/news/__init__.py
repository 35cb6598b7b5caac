"""News graphs: articles, filtered, embedded, and ranked by similarity."""
