"""The Python interface. It turns arguments into options, and a command's results into objects.

docs/api.md describes the forms that graphs and costs may take.
"""
