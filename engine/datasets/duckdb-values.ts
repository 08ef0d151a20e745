// DuckDB's values as a job receives them: the same forms that a CSV gives.
import {
  type DuckDBBlobValue,
  type DuckDBDataChunk,
  type DuckDBDateValue,
  type DuckDBListValue,
  type DuckDBMapValue,
  type DuckDBStructValue,
  type DuckDBTimestampNanosecondsValue,
  type DuckDBTimestampValue,
  type DuckDBType,
  DuckDBTypeId as Type,
  type DuckDBValue,
} from '@duckdb/node-api'
import { decimal, integer, isoDate, isoTimestamp } from './parquet/exact-values.ts'

type Convert = (value: DuckDBValue) => unknown

/** DuckDB has `infinity` and `-infinity` among its dates and timestamps. */
function finite<Value extends { isFinite: boolean }>(write: (value: Value) => string): Convert {
  return (value) => ((value as unknown as Value).isFinite ? write(value as unknown as Value) : String(value))
}

function converterOfPresent(type: DuckDBType): Convert {
  if (type.alias === 'JSON') return (value) => JSON.parse(value as string)
  switch (type.typeId) {
    case Type.BIGINT:
    case Type.UBIGINT:
    case Type.HUGEINT:
    case Type.UHUGEINT:
    case Type.BIGNUM:
      return (value) => integer(value as bigint)
    case Type.DECIMAL:
      return (value) => decimal(String(value))
    case Type.DATE:
      return finite<DuckDBDateValue>(({ days }) => isoDate(days))
    case Type.TIMESTAMP:
      return finite<DuckDBTimestampValue>(({ micros }) => isoTimestamp(micros, 6))
    case Type.TIMESTAMP_TZ:
      return finite<DuckDBTimestampValue>(({ micros }) => `${isoTimestamp(micros, 6)}Z`)
    case Type.TIMESTAMP_NS:
      return (value) => isoTimestamp((value as DuckDBTimestampNanosecondsValue).nanos, 9)
    case Type.TIMESTAMP_S:
    case Type.TIMESTAMP_MS:
      return (value) => String(value).replace(' ', 'T')
    case Type.BLOB:
      return (value) => Buffer.from((value as DuckDBBlobValue).bytes)
    case Type.LIST:
    case Type.ARRAY: {
      const item = converterOf(type.valueType)
      return (value) => (value as DuckDBListValue).items.map(item)
    }
    case Type.STRUCT: {
      const fields = type.entryNames.map((name, i) => [name, converterOf(type.entryTypes[i])] as const)
      return (value) =>
        Object.fromEntries(
          fields.map(([name, field]) => [name, field((value as DuckDBStructValue).entries[name])]),
        )
    }
    case Type.MAP: {
      const [toKey, toValue] = [type.keyType, type.valueType].map(converterOf)
      return (map) => {
        const pairs = (map as DuckDBMapValue).entries.map(({ key, value }) => [toKey(key), toValue(value)])
        return type.keyType.typeId === Type.VARCHAR ? Object.fromEntries(pairs) : pairs
      }
    }
    default:
      return (value) => (typeof value === 'object' ? String(value) : value)
  }
}

function converterOf(type: DuckDBType): Convert {
  const convert = converterOfPresent(type)
  return (value) => (value === null ? null : convert(value))
}

/** A function from each chunk of a result to its rows, as plain objects. */
export function rowsOfChunks(
  names: string[],
  types: DuckDBType[],
): (chunk: DuckDBDataChunk) => Record<string, unknown>[] {
  const converters = types.map(converterOf)
  // Spreading a template keeps a column named __proto__ an ordinary key.
  const template: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]))
  return (chunk) => {
    const rows = Array.from({ length: chunk.rowCount }, () => ({ ...template }))
    names.forEach((name, column) => {
      const vector = chunk.getColumnVector(column)
      for (let i = 0; i < rows.length; i++) rows[i][name] = converters[column](vector.getItem(i))
    })
    return rows
  }
}
