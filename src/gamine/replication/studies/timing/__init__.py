"""The study of running times."""
