"""Read tables from files of any format, and write files safely.

Start with `read.py`, which recognises a file's format and calls the reader for it. Every reader
gives a `Table` (`table.py`) with the columns that a `Columns` (`columns.py`) asks for. To write,
see `write.py` for the formats, and `atomic.py` for how a file is replaced.
"""
