"""One offline HTML page on the results of `rewire`, `evaluate` or `demote`.

Start with `page.py`. It reads the folder through `stored_run.py`, and fills a Jinja template with
what `plan.py` or `demotion.py` gathers.
"""

from gamine.report.page import write_report

__all__ = ["write_report"]
