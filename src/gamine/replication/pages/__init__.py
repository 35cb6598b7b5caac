"""Write the reports that people read: a run's page, its verdicts, and the findings in the docs."""
