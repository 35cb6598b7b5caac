"""The Python interface. docs/api.md describes the forms that graphs and costs may take.

A keyword reaches the option of the same name through `from_names`. For that, each function copies
`locals()` first, while it holds nothing but the arguments.
"""
