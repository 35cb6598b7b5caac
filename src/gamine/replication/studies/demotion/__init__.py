"""The study of demotion."""
