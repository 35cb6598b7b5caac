"""One offline HTML page on the results of `rewire`, `evaluate` or `demote`."""

from gamine.report.page import write_report

__all__ = ["write_report"]
