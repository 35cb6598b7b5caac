"""The options of the command line and of Python, with their defaults, checks and limits.

Both interfaces build these dataclasses, and pass them to a command. They are kept in several
modules, because an edit reruns every job of the pipeline that imports the module.

`gamine --help` imports this package, so it must not import NumPy or pandas.
"""
