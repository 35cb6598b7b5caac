"""Define, load and check presets: the files that say which data and settings the pipeline uses."""
