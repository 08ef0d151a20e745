"""Records as rows of a DataFrame, and back. A dict is a row; any other record is one column, `value`."""

from __future__ import annotations

import datetime
from decimal import Decimal
from typing import Any

from pyspark.sql import types as t

from ..errors import BadInput

SCALARS: dict[type, Any] = {
    bool: t.BooleanType(),
    int: t.LongType(),
    float: t.DoubleType(),
    str: t.StringType(),
    bytes: t.BinaryType(),
    bytearray: t.BinaryType(),
    datetime.datetime: t.TimestampType(),
    datetime.date: t.DateType(),
    Decimal: t.DecimalType(38, 18),
    type(None): t.NullType(),
}
NUMBERS = (t.LongType(), t.DoubleType())


def _fields(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {f"_{i}": item for i, item in enumerate(value, 1)}


def type_of(value: Any, known: Any = None) -> Any:
    """The type that holds `value` and all that `known` holds. PySpark's inference refuses 1 beside 1.5."""
    known = None if isinstance(known, t.NullType) else known
    if value is None:
        return known or t.NullType()
    if isinstance(value, (dict, tuple)) and (known is None or isinstance(known, t.StructType)):
        fields = {field.name: field.dataType for field in known or []}
        for name, item in _fields(value).items():
            fields[str(name)] = type_of(item, fields.get(str(name)))
        return t.StructType([t.StructField(name, kind) for name, kind in fields.items()])
    if isinstance(value, list) and (known is None or isinstance(known, t.ArrayType)):
        element = known.elementType if known else t.NullType()
        for item in value:
            element = type_of(item, element)
        return t.ArrayType(element)
    kind = SCALARS.get(type(value))
    if kind is t.LongType() and not -(2**63) <= value < 2**63:
        kind = t.DecimalType(38, 0)
    if kind is not None and known in (None, kind):
        return kind
    if kind in NUMBERS and known in NUMBERS:
        return t.DoubleType()
    if t.DecimalType(38, 0) in (kind, known) and t.LongType() in (kind, known):
        return t.DecimalType(38, 0)
    beside = f" beside {known.simpleString()}" if known is not None else ""
    raise BadInput(f"A DataFrame's column has one type, and cannot hold a {type(value).__name__}{beside}.")


def without_null_types(kind: Any) -> Any:
    if isinstance(kind, t.StructType):
        return t.StructType([t.StructField(field.name, without_null_types(field.dataType)) for field in kind])
    if isinstance(kind, t.ArrayType):
        return t.ArrayType(without_null_types(kind.elementType))
    return t.StringType() if isinstance(kind, t.NullType) else kind


def conformed(value: Any, kind: Any) -> Any:
    """Spark silently turns a value of the wrong type into null, or cuts a fraction off."""
    if value is None:
        return None
    if isinstance(kind, t.StructType):
        fields = _fields(value)
        if len(fields) > len(kind.names):
            raise TypeError(f"A result has the fields {list(fields)}, but the schema has {kind.names}.")
        return {field.name: conformed(fields.get(field.name), field.dataType) for field in kind.fields}
    if isinstance(kind, t.ArrayType):
        return [conformed(item, kind.elementType) for item in value]
    if type(value) is int:
        if isinstance(kind, (t.DoubleType, t.FloatType)):
            return float(value)
        if isinstance(kind, t.DecimalType):
            return Decimal(value)
    elif isinstance(kind, t.IntegralType):
        raise TypeError(f"A result holds {value!r} where its schema has whole numbers. Define `schema`.")
    return value


class Table:
    def __init__(self, record_type: Any) -> None:
        kind = without_null_types(record_type)
        self.is_wrapped = not isinstance(kind, t.StructType)
        self.schema = t.StructType([t.StructField("value", kind)]) if self.is_wrapped else kind
        self.holds_tuples = self.schema.names == [f"_{i + 1}" for i in range(len(self.schema))]

    def row_of(self, record: Any) -> dict[str, Any]:
        return dict(conformed({"value": record} if self.is_wrapped else record, self.schema))

    def record_of(self, row: dict[str, Any]) -> Any:
        return row["value"] if self.is_wrapped else tuple(row.values()) if self.holds_tuples else row
