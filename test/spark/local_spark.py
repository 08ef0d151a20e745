"""One local SparkContext that answers a test's question."""

import json
import sys
from pathlib import Path

from pyspark import SparkConf, SparkContext

SETTINGS = {
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.host": "127.0.0.1",
    "spark.log.level": "ERROR",
    # With preferred locations, coalesce groups partitions by host, and threads have none.
    "spark.shuffle.reduceLocality.enabled": "false",
    # The rest only makes thousands of tiny tasks cheaper.
    "spark.python.daemon.module": "quick_daemon",
    "spark.python.unix.domain.socket.enabled": str(sys.platform == "linux").lower(),
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
}


def answer(respond):
    question, reply = map(Path, sys.argv[1:])
    with SparkContext("local[2]", "oracle", conf=SparkConf().setAll(SETTINGS.items())) as sc:
        reply.write_text(json.dumps(respond(sc, json.loads(question.read_text("utf-8")))))


def on_jvm(sc, key):
    """The key that a Scala job would hold. Py4J sends an int as an Int where it fits, or else as a Long."""
    if isinstance(key, int) and abs(key) >= 2**53:
        return float(key)
    if not isinstance(key, (list, tuple)):
        return key
    made = getattr(sc._jvm.scala, f"Tuple{len(key)}")(*(on_jvm(sc, item) for item in key))
    if not sc.version.startswith("3."):
        return made
    # The engine follows Scala 2.13, which mixes a tuple's name into its hash. Spark 3 has 2.12, so it gets an
    # Int with that hash.
    murmur = getattr(getattr(sc._jvm.scala.util.hashing, "MurmurHash3$"), "MODULE$")
    name = sc._jvm.java.util.Objects.hashCode(made.productPrefix())
    return murmur.productHash(made, murmur.mix(murmur.productSeed(), name))
