"""What the commands and the report share: tables, analyses, warnings and sentences.

Start with `solution.py`, which makes a plan's tables, and `summary.py`, which puts a plan into a
record and into sentences. `cautions.py` has the warnings about graphs, plans and penalties.
"""
