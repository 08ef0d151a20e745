"""What Spark's own Scala code does where PySpark has rules of its own. No Python function runs in a task."""

from local_spark import answer, on_jvm


def numbers(sc, length, slices):
    return sc._jsc.parallelize(list(range(length)), slices)


def placement(sc, case):
    partitioner = sc._jvm.org.apache.spark.HashPartitioner(case["partitions"])
    return [partitioner.getPartition(on_jvm(sc, key)) for key in case["keys"]]


def layout(sc, case):
    rdd = numbers(sc, case["length"], case["slices"])
    if "operator" in case:
        rdd = getattr(rdd, case["operator"])(case["partitions"])
    return [sorted(partition) for partition in rdd.glom().collect()]


def planned(sc, plan):
    """These are never run, so it does not matter that their records are not pairs."""
    if isinstance(plan, int):
        return sc._jvm.org.apache.spark.api.java.JavaPairRDD.fromJavaRDD(numbers(sc, 0, plan))
    arguments = [planned(sc, plan["other"])] if "other" in plan else []
    if plan["operator"] == "partitionBy":
        arguments.append(sc._jvm.org.apache.spark.HashPartitioner(plan["partitions"]))
    elif "partitions" in plan:
        arguments.append(plan["partitions"])
    return getattr(planned(sc, plan["input"]), plan["operator"])(*arguments)


def shuffles_before(rdd):
    dependencies = rdd.dependencies()
    each = (dependencies.apply(i) for i in range(dependencies.size()))
    return sum((d.getClass().getSimpleName() == "ShuffleDependency") + shuffles_before(d.rdd()) for d in each)


def shape(sc, plan):
    rdd = planned(sc, plan).rdd()
    return {
        "partitions": rdd.getNumPartitions(),
        "partitioned": rdd.partitioner().isDefined(),
        "shuffles": shuffles_before(rdd),
    }


def take_rounds(sc, case):
    sc.setJobGroup(str(case), "take")
    numbers(sc, case["length"], case["slices"]).take(case["records"])
    sc._jsc.sc().listenerBus().waitUntilEmpty()
    tracker = sc.statusTracker()
    jobs = sorted(tracker.getJobIdsForGroup(str(case)))
    return [tracker.getStageInfo(tracker.getJobInfo(job).stageIds[0]).numTasks for job in jobs]


def respond(sc, question):
    rules = {"placement": placement, "layout": layout, "shape": shape, "take": take_rounds}
    return {name: [rules[name](sc, case) for case in cases] for name, cases in question.items()}


if __name__ == "__main__":
    answer(respond)
