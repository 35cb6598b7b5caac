"""One offline HTML page on the results of `rewire`, `evaluate`, `demote` or `audit`.

Start with `page.py`. It reads the folder through `stored_run.py`, and fills a Jinja template with
what `plan.py` or `demotion.py` gathers. An audit's summary holds all that its page shows.
"""

from gamine.report.page import write_report

__all__ = ["write_report"]
