"""Result tables in, figures and tables out. Nothing here runs an algorithm."""
