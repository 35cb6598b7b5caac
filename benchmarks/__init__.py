"""Speed measurements. They are not tests, and need a machine that is otherwise idle.

Start with `tables`, which has one function for each table that `python -m benchmarks` prints.
`worker` times one search, and `graphs` provides the graphs.
"""
