"""Has Spark log one job in each codec, as a file and as a rolling folder, and zips one as its UI does."""

import json
import shutil
import sys
from pathlib import Path

from local_spark import SETTINGS
from pyspark import SparkConf, SparkContext

question, reply = map(Path, sys.argv[1:])
folder = Path(json.loads(question.read_text()))
logs = []
for codec in ("none", "zstd", "lz4", "snappy", "lzf"):
    for rolling in (False, True):
        target = folder / f"{codec}-{rolling}"
        target.mkdir()
        logging = {
            "spark.eventLog.enabled": "true",
            "spark.eventLog.dir": target.as_uri(),
            "spark.eventLog.compress": str(codec != "none").lower(),
            "spark.eventLog.compression.codec": "zstd" if codec == "none" else codec,
            "spark.eventLog.rolling.enabled": str(rolling).lower(),
        }
        conf = SparkConf().setAll({**SETTINGS, **logging}.items())
        with SparkContext("local[2]", "logged", conf=conf) as sc:
            sc.parallelize(range(100), 3)._jrdd.repartition(5).count()
        logs += [str(path) for path in target.iterdir() if not path.name.startswith(".")]
logs.append(shutil.make_archive(str(folder / "download"), "zip", folder / "lz4-True"))
reply.write_text(json.dumps(logs))
