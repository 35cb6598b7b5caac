"""One offline HTML page on the results of `gamine rewire` or `gamine evaluate`."""

from gamine.report.page import write_report

__all__ = ["write_report"]
