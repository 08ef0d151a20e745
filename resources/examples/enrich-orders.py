# Each order looks its product up in a real SQLite database, on Spark.
# See map open a connection for every record, and mapPartitions one for each partition.
import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from seeded import seeded

Order = dict[str, Any]

PRODUCTS = 500

partitions = 8


def data() -> Iterator[Order]:
    below = seeded(1)
    for number in range(1, 10_001):
        yield {"id": number, "product": f"P{below(PRODUCTS)}", "quantity": 1 + below(9)}


def before_all(folder: str) -> str:
    """Runs once. What it writes here is copied to the executors, and what it returns goes to `setup`."""
    path, below = os.path.join(folder, "products.db"), seeded(2)
    with closing(sqlite3.connect(path)) as db, db:
        db.execute("CREATE TABLE products (id TEXT PRIMARY KEY, name TEXT, cents INTEGER)")
        products = [(f"P{n}", f"Product {n}", 100 + below(20_000)) for n in range(PRODUCTS)]
        db.executemany("INSERT INTO products VALUES (?, ?, ?)", products)
    return path


def setup(path: str) -> sqlite3.Connection:
    return sqlite3.connect(path)


def transform(order: Order, db: sqlite3.Connection) -> Order:
    found = db.execute("SELECT name, cents FROM products WHERE id = ?", [order.get("product")]).fetchone()
    name, cents = found or ("N/A", 0)
    return {**order, "name": name, "total": cents * order.get("quantity", 0) / 100}


def teardown(db: sqlite3.Connection) -> None:
    db.close()
