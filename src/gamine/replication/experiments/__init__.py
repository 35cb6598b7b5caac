"""From datasets to result tables, and from those to verdicts."""
