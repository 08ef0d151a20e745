"""Rewrites a PySpark program's text, from what was measured of it. It never runs the program."""
