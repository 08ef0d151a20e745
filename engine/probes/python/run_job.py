"""What spark-submit runs for a Python job."""

import logging
import os
import subprocess
import sys

sys.dont_write_bytecode = True

# A Spark that is kept warm gets a new Python driver for each comparison, so that none inherits another's
# state. They all reach the one JVM, through the gateway that spark-submit has named in the environment.
if os.environ.pop("PARTSCOPE_KEEP_WARM", None):
    RESTART = 75
    while subprocess.call([sys.executable, __file__]) == RESTART:
        pass
    sys.exit()

import pyspark.serializers  # noqa: E402
from partscope.jobs.driver import Driver  # noqa: E402
from partscope.link import Link  # noqa: E402

# These print a failed query's whole Java stack, beside the exception that is reported.
for logger in ("DataFrameQueryContextLogger", "SQLQueryContextLogger", "py4j"):
    logging.getLogger(logger).disabled = True

# And this prints the traceback of a function that cannot be pickled.
pyspark.serializers.print_exec = lambda _: None

link = Link()
driver = Driver(link)
link.serve(
    driver.start_spark,
    driver.import_job,
    driver.load,
    driver.run_pass,
    driver.unmatched,
    driver.release,
    driver.after_all,
)
