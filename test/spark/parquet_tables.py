"""Writes tables as Spark does, for the readers to read back."""

from local_spark import answer
from pyspark.sql import SparkSession

# Enough text for one page to span several of Hadoop's LZ4 blocks.
LONG = "SELECT id, repeat(sha2(string(id), 256), 8) AS text FROM range(0, 2000, 1, 1)"
SALES = (
    "SELECT id, concat('item ', id) AS item, id % 2 + 2023 AS year, 'a/b c' AS shop FROM range(0, 6, 1, 1)"
)


def respond(sc, question):
    spark = SparkSession(sc)
    spark.conf.set("spark.sql.session.timeZone", "UTC")
    for kind in ["datetime", "int96"]:
        spark.conf.set(f"spark.sql.parquet.{kind}RebaseModeInWrite", "CORRECTED")
    folder = question["folder"]
    values = ", ".join(f"if(id = 0, {sql}, null) AS `{name}`" for name, sql in question["columns"])
    table = spark.sql(f"SELECT {values} FROM range(0, 2, 1, 1)")

    for codec in question["codecs"]:
        table.write.parquet(f"{folder}/{codec}", compression=codec)
    spark.sql(LONG).write.parquet(f"{folder}/long", compression="lz4")
    if not sc.version.startswith("3."):
        spark.sql("SELECT parse_json('[1]') AS v").write.parquet(f"{folder}/variant")
    for kind in ["parquet", "csv", "json"]:
        spark.sql(SALES).write.partitionBy("year", "shop").save(f"{folder}/sales-{kind}", kind, header=True)

    spark.conf.set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS")
    table.write.option("parquet.writer.version", "v2").parquet(f"{folder}/v2")
    spark.conf.set("spark.sql.parquet.writeLegacyFormat", "true")
    table.write.parquet(f"{folder}/legacy")
    spark.conf.set("spark.sql.parquet.datetimeRebaseModeInWrite", "LEGACY")
    spark.sql("SELECT date'1000-01-01' AS day").write.parquet(f"{folder}/julian")


answer(respond)
