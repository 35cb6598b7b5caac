"""What a reader opens: the page of a run, its verdicts, and the findings in the docs."""
