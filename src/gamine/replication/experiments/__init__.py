"""Run the algorithms on the datasets (cells), and gather results into tables (measures).

A function that makes a measure yields data frames, which `saved.save_table` joins and stores. "The
usual setting" means the defaults of `cell.Cell`.
"""
