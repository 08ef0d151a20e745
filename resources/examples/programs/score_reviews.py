# An ordinary PySpark script, unchanged, that loads its model for every review and scores everything twice.
# Look for the two findings beside their lines, and press Try the fix.
from __future__ import annotations

import pickle
import tempfile
from pathlib import Path

from pyspark.sql import SparkSession

folder = tempfile.TemporaryDirectory()
MODEL = Path(folder.name, "weights.pkl")
MODEL.write_bytes(pickle.dumps({f"word{n}": n % 7 - 3 for n in range(20_000)}))


def score(review: str) -> int:
    with open(MODEL, "rb") as file:
        weights = pickle.load(file)
    return sum(weights[word] for word in review.split())


spark = SparkSession.builder.getOrCreate()
reviews = spark.sparkContext.parallelize([f"word{n} word{n * 7} word{n * 13}" for n in range(1200)], 4)
scores = reviews.map(score)
print(scores.count(), "reviews, with a mean score of", scores.mean())
