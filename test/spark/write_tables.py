"""Writes tables with the libraries that own their formats, and answers with the rows that those read back."""

import json
import urllib.request
from pathlib import Path

import fastavro
import pyarrow as pa
from deltalake import DeltaTable, write_deltalake
from local_spark import SETTINGS, answer
from pyiceberg.catalog.sql import SqlCatalog
from pyspark.sql import SparkSession
from pyspark.sql.functions import udf

CODECS = "bzip2", "deflate", "lz4", "snappy"


def rows(start, end):
    return [
        {"id": n, "name": f'é "{n}", \\', "part": f"a b/{n % 2}", "price": None if n % 5 == 0 else n / 4}
        for n in range(start, end)
    ]


def delta(folder):
    write_deltalake(folder, pa.Table.from_pylist(rows(0, 10)), partition_by=["part"])
    write_deltalake(folder, pa.Table.from_pylist(rows(10, 20)), mode="overwrite", partition_by=["part"])
    DeltaTable(folder).create_checkpoint()
    write_deltalake(folder, pa.Table.from_pylist(rows(20, 30)), mode="append")
    DeltaTable(folder).delete("id = 12")
    (Path(folder) / "_delta_log" / f"{0:020}.json").unlink()
    return DeltaTable(folder).to_pyarrow_table().to_pylist()


def iceberg(root):
    catalog = SqlCatalog("test", uri=f"sqlite:///{root}/catalog.db", warehouse=root.as_uri())
    catalog.create_namespace("db")
    first = pa.Table.from_pylist(rows(0, 10))
    table = catalog.create_table("db.t", first.schema, location=(root / "iceberg").as_uri())
    table.append(first)
    table.overwrite(pa.Table.from_pylist(rows(10, 20)))
    with table.update_schema() as update:
        update.rename_column("name", "title")
    return table.scan().to_arrow().to_pylist()


def avro(path, codec):
    kinds = {"id": "long", "name": "string", "part": "string", "price": ["null", "double"]}
    schema = {
        "type": "record",
        "name": "r",
        "fields": [{"name": name, "type": kind} for name, kind in kinds.items()],
    }
    with open(path, "wb") as file:
        fastavro.writer(file, schema, rows(0, 3000), codec=codec)
    with open(path, "rb") as file:
        return list(fastavro.reader(file))


def query(sc, spark):
    """Spark's own UI serves the figures that its History Server would."""

    @udf("long")
    def slowly(n):
        import time

        time.sleep(0.02)
        return n

    spark.range(300, numPartitions=2).where("id % 3 = 0").select(slowly("id").alias("n")).groupBy().sum(
        "n"
    ).collect()
    sc._jsc.sc().listenerBus().waitUntilEmpty()
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
        f"{sc.uiWebUrl}/api/v1/applications/{sc.applicationId}/sql"
    ) as reply:
        nodes = json.load(reply)[0]["nodes"]
    return sorted(
        [node["nodeName"], int(metric["value"].replace(",", ""))]
        for node in nodes
        for metric in node["metrics"]
        if metric["name"] == "number of output rows"
    )


def respond(sc, question):
    root, spark = Path(question["folder"]), SparkSession(sc)
    operators = query(sc, spark)
    tables = {"delta": delta(str(root / "delta")), "iceberg": iceberg(root)}
    tables.update({f"{codec}.avro": avro(root / f"{codec}.avro", codec) for codec in ("null", "deflate")})
    frame = (
        spark.createDataFrame(rows(0, 3000), "id long, name string, part string, price double")
        .coalesce(1)
        .cache()
    )
    frame.write.orc(str(root / "orc"))
    tables["orc"] = [row.asDict() for row in spark.read.orc(str(root / "orc")).collect()]
    for codec in CODECS:
        frame.write.csv(str(root / codec), header=True, compression=codec)
        tables[codec] = [
            row.asDict() for row in spark.read.csv(str(root / codec), frame.schema, header=True).collect()
        ]
    return {"tables": tables, "operators": operators}


Path("logs").mkdir()
SETTINGS.update(
    {
        "spark.ui.enabled": "true",
        "spark.ui.port": "0",
        "spark.eventLog.enabled": "true",
        "spark.eventLog.dir": Path("logs").resolve().as_uri(),
    }
)
answer(lambda sc, question: {**respond(sc, question), "logs": str(Path("logs").resolve())})
