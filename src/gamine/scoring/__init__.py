"""Compute relevance scores, for both the tool and the replication.

Start with `candidates`, which ranks each item's targets by the inner product of their vectors;
`approximate` does the same faster for many items. The vectors come from a log's counts (`als`) or
from texts (`encoder` and `embedding`).
"""
