"""Compiled loops on plain arrays. All run on one thread, without reordered arithmetic."""
