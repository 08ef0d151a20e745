import { isUtf8 } from 'node:buffer'
import type { SchemaElement } from 'hyparquet'
import { parseFloat16 } from 'hyparquet/src/convert.js'
import type { ColumnType } from '../../model/dataset.ts'
import { decimal, integer, isoDate, isoTime, isoTimestamp } from './exact-values.ts'

/** Something that the job's author should know about a column's values. */
export type Oddity = 'not UTF-8' | 'bare bytes' | 'early date' | 'variant'

export interface LeafType {
  type: ColumnType
  /** From a value as Parquet stores it to the value that a job receives. */
  convert(stored: never): unknown
}

const FRACTION_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 }
const JULIAN_DAY_OF_1970 = 2_440_588n
const MICROS_PER_DAY = 86_400_000_000n
/** Before these, Spark 2's calendar and time zones differ from today's. */
const FIRST_GREGORIAN_DAY = -141_427
const FIRST_AGREED_YEAR = '1900'

function view(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

function unscaled(stored: number | bigint | Uint8Array): bigint {
  if (typeof stored !== 'object') return BigInt(stored)
  return BigInt.asIntN(stored.length * 8, BigInt(`0x0${view(stored).toString('hex')}`))
}

function decimalType(scale: number): LeafType {
  if (scale === 0) return { type: 'integer', convert: (stored) => integer(unscaled(stored)) }
  return {
    type: 'number',
    convert(stored) {
      const value = unscaled(stored)
      const digits = String(value < 0n ? -value : value).padStart(scale + 1, '0')
      return decimal(`${value < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`)
    },
  }
}

/** Spark's sum overflows for the furthest years, and wraps back when it reads them. So does this. */
function int96Timestamp(stored: Uint8Array): string {
  const nanos = view(stored).readBigInt64LE(0)
  const days = BigInt(view(stored).readInt32LE(8)) - JULIAN_DAY_OF_1970
  const micros = BigInt.asIntN(64, days * MICROS_PER_DAY + nanos / 1000n)
  return `${isoTimestamp(micros * 1000n + (nanos % 1000n), 9)}Z`
}

function timeType(element: SchemaElement, note: (oddity: Oddity) => void): LeafType | undefined {
  const { logical_type: logical, converted_type: converted } = element
  const timestamp = (write: (stored: never) => string): LeafType => ({
    type: 'timestamp',
    convert(stored) {
      const text = write(stored)
      if (text < FIRST_AGREED_YEAR && text[0] !== '+') note('early date')
      return text
    },
  })
  if (element.type === 'INT96') return timestamp(int96Timestamp)
  if (logical?.type === 'DATE' || converted === 'DATE') {
    return {
      type: 'date',
      convert(days: number) {
        if (days < FIRST_GREGORIAN_DAY) note('early date')
        return isoDate(days)
      },
    }
  }
  const [oldKind, oldUnit] = converted?.split('_') ?? []
  const { type, unit, isAdjustedToUTC } =
    logical?.type === 'TIMESTAMP' || logical?.type === 'TIME'
      ? logical
      : { type: oldKind, unit: oldUnit as keyof typeof FRACTION_DIGITS, isAdjustedToUTC: true }
  const digits = FRACTION_DIGITS[unit]
  if (type === 'TIME') return { type: 'text', convert: (ticks) => isoTime(Number(ticks), digits) }
  if (type !== 'TIMESTAMP') return undefined
  return timestamp((ticks) => isoTimestamp(ticks, digits) + (isAdjustedToUTC ? 'Z' : ''))
}

function bytesType(element: SchemaElement, note: (oddity: Oddity) => void): LeafType {
  switch (element.logical_type?.type ?? element.converted_type) {
    case 'STRING':
    case 'UTF8':
    case 'ENUM':
    case 'JSON':
      return {
        type: 'text',
        convert(bytes: Uint8Array) {
          const text = view(bytes).toString()
          if (text.includes('\ufffd') && !isUtf8(bytes)) note('not UTF-8')
          return text
        },
      }
    case 'UUID':
      return {
        type: 'text',
        convert: (bytes) =>
          view(bytes)
            .toString('hex')
            .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
      }
    case 'FLOAT16':
      return { type: 'number', convert: parseFloat16 }
    default:
      note('bare bytes')
      return { type: 'nested', convert: (bytes: Uint8Array) => Buffer.from(bytes) }
  }
}

/** The type is the narrowest that the column can have: one long value makes it `bigint` or `decimal`. */
export function leafType(element: SchemaElement, note: (oddity: Oddity) => void): LeafType {
  const { logical_type: logical, converted_type: converted } = element
  if (logical?.type === 'DECIMAL') return decimalType(logical.scale)
  if (converted === 'DECIMAL') return decimalType(element.scale ?? 0)
  const time = timeType(element, note)
  if (time) return time
  const isUnsigned = logical?.type === 'INTEGER' ? !logical.isSigned : converted?.startsWith('UINT')
  switch (element.type) {
    case 'BOOLEAN':
      return { type: 'boolean', convert: Boolean }
    case 'INT32':
      return { type: 'integer', convert: isUnsigned ? (value: number) => value >>> 0 : Number }
    case 'INT64':
      return {
        type: 'integer',
        convert: isUnsigned ? (value) => integer(BigInt.asUintN(64, value)) : integer,
      }
    case 'FLOAT':
    case 'DOUBLE':
      return { type: 'number', convert: Number }
    default:
      return bytesType(element, note)
  }
}
