"""Logs of walks on a known graph, with topics that stand in for harm."""
