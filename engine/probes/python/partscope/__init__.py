"""Partscope's probe. It is shipped to the executors with the job, and needs nothing but PySpark."""
