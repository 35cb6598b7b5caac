"""The commands, each written once for the shell and for Python: load, solve, summarise.

Start with `run.py`, whose `Run` every command takes, and then read `rewire.py` with `plans.py`. The
packages `gamine.cli` and `gamine.api` build a `Run` and the options, and call a command.
"""
