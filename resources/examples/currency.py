# Three prices are converted to euros by a Python UDF, by mapInPandas and by a built-in expression.
# See all give 1104, 27.55 and 82.34, and in their plans which send their rows to Python.
from typing import Any

compare = ["udf", "mapInPandas", "builtin"]
partitions = 2

data = [
    {"item": "Laptop", "usd": 1200.0},
    {"item": "Mouse", "usd": 29.95},
    {"item": "Keyboard", "usd": 89.5},
]


def transform(sale: dict[str, Any]) -> dict[str, Any]:
    return {"item": sale["item"], "eur": round(sale["usd"] * 0.92 * 100) / 100}


sql = "SELECT item, round(usd * 0.92 * 100) / 100 AS eur FROM input"
