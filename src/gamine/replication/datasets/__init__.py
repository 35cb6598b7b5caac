"""Build datasets from raw files. A dataset holds items, their costs and their ranked candidates.

`specs` defines a preset's entries for data, and `store` the form in which datasets are saved.
"""
