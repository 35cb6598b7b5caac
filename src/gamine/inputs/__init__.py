"""From a user's tables and objects to a checked problem, and back into their ids.

Start with `loader.py`, which loads any input as a table, and `kinds.py`, which lists the tables and
their columns. `costs.py` and `edges.py` then check the graph, and `instance.py` holds the result.
`candidates.py` does the same for `demote`, and `views.py` for the log of `fit`.
"""
