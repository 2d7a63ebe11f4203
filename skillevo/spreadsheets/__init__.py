"""Tables as people keep them, in workbooks and CSV files. ``lines.py`` reads a line from them."""
