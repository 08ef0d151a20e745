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

type Convert = (value: DuckDBValue) => unknown

const MS_PER_DAY = 86_400_000
/** The furthest from 1970 that a Date reaches. */
const MOST_DAYS = 100_000_000

function integer(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value
}

function decimal(digits: string): number | string {
  const plain = digits.includes('.') ? digits.replace(/\.?0+$/, '') : digits
  const significant = (text: string): string => text.replace(/e.*|[-.]/g, '').replace(/^0+|0+$/g, '')
  const number = Number(digits)
  const exact =
    significant(String(number)) === significant(plain) &&
    (!Number.isInteger(number) || Number.isSafeInteger(number))
  return exact ? number : digits
}

function isoDate(days: number): string | undefined {
  return Math.abs(days) > MOST_DAYS ? undefined : new Date(days * MS_PER_DAY).toISOString().split('T')[0]
}

function isoTimestamp(ticks: bigint, fractionDigits: number): string | undefined {
  const perSecond = 10n ** BigInt(fractionDigits)
  const fraction = ((ticks % perSecond) + perSecond) % perSecond
  const ms = Number((ticks - fraction) / perSecond) * 1000
  if (Math.abs(ms) > MOST_DAYS * MS_PER_DAY) return undefined
  const digits = String(fraction)
    .padStart(fractionDigits, '0')
    .replace(/(000)+$/, '')
  return `${new Date(ms).toISOString().slice(0, -5)}${digits && `.${digits}`}`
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
      return (value) => isoDate((value as DuckDBDateValue).days) ?? String(value)
    case Type.TIMESTAMP:
      return (value) => isoTimestamp((value as DuckDBTimestampValue).micros, 6) ?? String(value)
    case Type.TIMESTAMP_TZ:
      return (value) => isoTimestamp((value as DuckDBTimestampValue).micros, 6)?.concat('Z') ?? String(value)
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
