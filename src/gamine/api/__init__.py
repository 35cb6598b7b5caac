"""The Python interface. It turns arguments into options, and a command's results into objects.

Start with `rewire` in `planning.py`, whose docstring explains the arguments that the other
functions share. The work is done in `gamine.commands`. docs/api.md describes the forms that graphs
and costs may take.
"""
