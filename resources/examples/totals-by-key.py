# Once sales are partitioned by shop, one mapPartitions gives each shop's whole total, with no more shuffles.
# See it match reduceByKey, and give 200 partial totals for the 50 shops when the data is not partitioned.
from collections import Counter
from collections.abc import Iterable, Iterator
from operator import add

from seeded import seeded

Sale = tuple[str, int]

partitions = 4


def data() -> Iterator[Sale]:
    below = seeded(1)
    for _ in range(20_000):
        yield f"shop {below(50)}", 1 + below(10_000)


def totals(sales: Iterable[Sale]) -> Iterable[Sale]:
    by_shop: Counter[str] = Counter()
    for shop, cents in sales:
        by_shop[shop] += cents
    return by_shop.items()


# `partitionBy` is here for the earlier step that left your data partitioned, such as a join.
variants = {
    "reduceByKey": lambda rdd: rdd.partitionBy(4).reduceByKey(add, 4),
    "oneStep": lambda rdd: rdd.partitionBy(4).mapPartitions(totals),
    "notPartitioned": lambda rdd: rdd.mapPartitions(totals),
}
