"""Read tables from files of any format, and write files safely."""
