"""Runs the passes of a Python job."""
