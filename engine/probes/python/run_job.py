"""What spark-submit runs for a Python job."""

import logging
import sys

sys.dont_write_bytecode = True

from partscope.driver import Driver  # noqa: E402
from partscope.link import Link  # noqa: E402

# These print a failed query's whole Java stack, beside the exception that is reported.
for logger in ("DataFrameQueryContextLogger", "SQLQueryContextLogger", "py4j"):
    logging.getLogger(logger).disabled = True

link = Link()
driver = Driver(link)
calls = (driver.import_job, driver.start, driver.run_pass, driver.unmatched, driver.after_all)
link.serve({call.__name__: call for call in calls})
