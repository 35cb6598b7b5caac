"""The commands, each written once for the shell and for Python: load, solve, summarise."""
