"""PySpark's worker daemon, without the archives on its path: Python rereads their indexes for every task."""

import sys

if __name__ == "__main__":
    sys.path[:] = [path for path in sys.path if not path.endswith((".zip", ".jar"))]
    sys.path_importer_cache.clear()

    from pyspark.daemon import manager

    manager()
