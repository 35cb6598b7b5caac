"""Compiled loops on plain arrays. Each runs on one thread, without reordered arithmetic."""
