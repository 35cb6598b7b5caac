"""The functions that gather results into tables, for any study to use.

Such a function yields data frames, which `saved.save_table` joins and stores. Its parameter `runs`
takes the records of finished cells. "The usual setting" means the defaults of `cells.cell.Cell`.
"""
