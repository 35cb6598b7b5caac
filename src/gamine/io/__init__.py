"""Users' tables in, results out: the one place that validates files."""
