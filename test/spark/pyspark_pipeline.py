"""The pipelines of pipelines.ts on PySpark, with Scala's slices, hash codes and default count for a join."""

import json
from concurrent.futures import ThreadPoolExecutor
from operator import add

from local_spark import answer, on_jvm
from pyspark import RDD, AccumulatorParam, TaskContext


def text(value):
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def digest(value):
    total = 0
    for byte in text(value).encode():
        total = (total * 131 + byte) % 1_000_003
    return total


def digest_all(values):
    return sum(map(digest, values))


def frozen(value):
    return tuple(map(frozen, value)) if isinstance(value, list) else value


def numbered(record):
    (key, value), number = record
    return key, digest([value, number])


def running_total(pairs):
    total = 0
    for key, value in pairs:
        total += value
        yield key, total


def use_jvm_hash_codes(sc, keys):
    """Sets the default `partitionFunc`, because `distinct` and `join` have no way to pass one on."""
    distinct_records = [(key, value) for key in keys for value in range(3)]
    codes = {key: sc._jvm.java.util.Objects.hashCode(on_jvm(sc, key)) for key in [*keys, *distinct_records]}

    def hash_code(key):
        return codes[key]

    for operator in (RDD.partitionBy, RDD.reduceByKey, RDD.aggregateByKey, RDD.groupByKey):
        operator.__defaults__ = (*operator.__defaults__[:-1], hash_code)


def scala_default_count(left, right):
    jvm = left.context._jvm
    others = jvm.PythonUtils.toSeq([right._jrdd.rdd()])
    return jvm.org.apache.spark.Partitioner.defaultPartitioner(left._jrdd.rdd(), others).numPartitions()


def apply(rdd, step):
    n, partitions, flag = step["n"], step.get("partitions"), step["flag"]
    other = build(rdd.context, step["other"]) if "other" in step else None
    match step["name"]:
        case "map":
            return rdd.map(lambda p: (p[0] if flag else p[1] % 7, p[1] * 3 + n))
        case "filter":
            return rdd.filter(lambda p: (p[1] % (n + 2) == 0) == flag)
        case "flatMap":
            return rdd.flatMap(lambda p: [(p[0], p[1] + i) for i in range(p[1] % 3)])
        case "mapValues":
            return rdd.mapValues(lambda value: value + n)
        case "flatMapValues":
            return rdd.flatMapValues(lambda value: range(value % 4))
        case "keyBy":
            return rdd.keyBy(lambda p: digest(p) % 7).mapValues(digest)
        case "keys":
            return rdd.keys().map(lambda key: (key, n))
        case "values":
            return rdd.values().map(lambda value: (value % 7, value))
        case "sample":
            return rdd.sample(flag, 0.0, n) if n == 0 else rdd.sample(False, 1.0, n)
        case "broadcast":
            table = rdd.context.broadcast([n, 10, 200])
            return rdd.mapValues(lambda value: value + table.value[value % 3])
        case "cache":
            return rdd.cache()
        case "mapPartitions":
            return rdd.mapPartitions(running_total, flag)
        case "mapPartitionsWithIndex":
            return rdd.mapPartitionsWithIndex(lambda i, pairs: ((k, v + i) for k, v in pairs), flag)
        case "glom":
            return rdd.glom().map(lambda pairs: (len(pairs) % 7, digest_all(pairs)))
        case "zipWithIndex":
            return rdd.zipWithIndex().map(numbered)
        case "zipWithUniqueId":
            return rdd.zipWithUniqueId().map(numbered)
        case "coalesce":
            return rdd.coalesce(partitions)
        case "union":
            return rdd.union(other)
        case "repartition":
            return rdd.repartition(partitions)
        case "sortBy":
            # The JVM orders strings by UTF-16 unit, and Python by code point.
            return rdd.sortBy(lambda p: (p[1] % (n + 1), text(p).encode("utf-16-be")), flag, partitions)
        case "partitionBy":
            return rdd.partitionBy(partitions)
        case "reduceByKey":
            return rdd.reduceByKey(add, partitions)
        case "aggregateByKey":
            return rdd.aggregateByKey([], lambda seen, v: [*seen, v], add, partitions).mapValues(digest_all)
        case "groupByKey":
            return rdd.groupByKey(partitions).mapValues(digest_all)
        case "distinct":
            return rdd.map(lambda p: (p[0], p[1] % 3)).distinct(partitions)
        case "join":
            return rdd.join(other, partitions or scala_default_count(rdd, other)).mapValues(digest)
        case "preservesPartitioning":
            rekeyed = rdd.mapPartitions(lambda pairs: ((v % 3, v) for _, v in pairs), n > 0)
            return rekeyed.reduceByKey(add, partitions).map(lambda p: p)
    raise ValueError(f"No step is called {step['name']}.")


def build(sc, pipeline):
    rows, count = frozen(pipeline["rows"]), pipeline["slices"]
    slices = [rows[i * len(rows) // count : (i + 1) * len(rows) // count] for i in range(count)]
    rdd = sc.parallelize(slices, count).flatMap(lambda part: part)
    for step in pipeline["steps"]:
        rdd = apply(rdd, step)
    return rdd


class Concatenation(AccumulatorParam):
    def zero(self, value):
        return []

    def addInPlace(self, a, b):
        return a + b


def act(rdd, pipeline):
    match pipeline.get("action"):
        case None:
            return None
        case "collect":
            return rdd.collect()
        case "count":
            return [rdd.count()]
        case "take":
            return rdd.take(pipeline["steps"][0]["n"] * 2 + 1)
        case "reduce":
            try:
                return [rdd.map(digest).reduce(add)]
            except ValueError:
                return ["refused as empty"]
        case "aggregate":
            zero = int(pipeline["promised"]["counted"])
            return [rdd.aggregate(zero, lambda total, p: total + digest(p), add)]
    seen = rdd.context.accumulator([], Concatenation())
    if pipeline["action"] == "foreach":
        rdd.foreach(lambda p: seen.add([p]))
    else:
        rdd.foreachPartition(lambda pairs: seen.add([(TaskContext.get().partitionId(), list(pairs))]))
    return seen.value


def pickled(rdd):
    """Not left to the pool's threads: a context gives its pending broadcasts to the next function pickled."""
    rdd.id()
    return rdd


def respond(sc, question):
    use_jvm_hash_codes(sc, frozen(question["keys"]))
    pipelines = question["pipelines"]
    rdds = [build(sc, pipeline) for pipeline in pipelines]
    acted = [act(rdd, pipeline) for rdd, pipeline in zip(rdds, pipelines, strict=True)]
    partitions = [pickled(rdd.glom()) for rdd in rdds]
    with ThreadPoolExecutor(3) as pool:
        return {"partitions": list(pool.map(RDD.collect, partitions)), "acted": acted}


if __name__ == "__main__":
    answer(respond)
