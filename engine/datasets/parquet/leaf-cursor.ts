import { crc32 } from 'node:zlib'
import type { ColumnMetaData, SchemaTree } from 'hyparquet'
import { parquetHeader } from 'hyparquet/src/column.js'
import { decompressPage, readDataPage, readDataPageV2 } from 'hyparquet/src/datapage.js'
import { readPlain } from 'hyparquet/src/plain.js'
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js'
import { formatBytes, formatCount } from '../../model/units.ts'
import { CODECS } from '../../compression/parquet-codecs.ts'
import type { LeafType } from './leaf-types.ts'

export type ReadBytes = (start: number, length: number) => Uint8Array
type PageHeader = ReturnType<typeof parquetHeader>
type Decoder = Parameters<typeof readDataPage>[2]

const MAX_PAGE_BYTES = 256 * 1024 * 1024
/** Also the most that hyparquet can index in a dictionary. */
const MAX_PAGE_VALUES = 2 ** 24
const USUAL_HEADER_BYTES = 1024

/** A sound file that cannot be read. The message follows the file's name. */
export class Refusal extends Error {}

function readerOf(bytes: Uint8Array): { view: DataView; offset: number } {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 }
}

function low32(value: bigint): number {
  return Number(BigInt.asIntN(32, value))
}

/** Walks the values of one leaf of the schema, holding one page and the dictionary. */
export class LeafCursor {
  private at = 0
  private count = 0
  private definitions: number[] = []
  private repetitions: number[] = []
  private nextStored = (): unknown => undefined
  private dictionary: unknown[] = []
  private isCoded = false
  private position = 0
  private end = 0
  private valuesLeft = 0
  private decoder!: Decoder
  private readonly fullDefinition: number
  private readonly read: ReadBytes
  private readonly convert: LeafType['convert']
  /** From the schema's root to the leaf. */
  readonly path: SchemaTree[]

  constructor(path: SchemaTree[], convert: LeafType['convert'], read: ReadBytes) {
    this.path = path
    this.convert = convert
    this.read = read
    this.fullDefinition = getMaxDefinitionLevel(path)
  }

  /** Moves to the leaf's chunk of the next row group. */
  start(chunk: ColumnMetaData): void {
    const { element } = this.path.at(-1)!
    const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset].map(Number)
    this.position = Math.min(...offsets.filter((offset) => offset > 0))
    this.end = this.position + Number(chunk.total_compressed_size)
    this.valuesLeft = Number(chunk.num_values)
    this.at = this.count = 0
    this.dictionary = []
    // hyparquet loses the day of an INT96 whose nanoseconds are negative, so those are taken as bytes.
    const stored =
      chunk.type === 'INT96'
        ? { type: 'FIXED_LEN_BYTE_ARRAY', element: { ...element, type_length: 12 } }
        : { type: chunk.type, element }
    this.decoder = { ...stored, codec: chunk.codec, schemaPath: this.path, compressors: CODECS } as Decoder
  }

  get isSpent(): boolean {
    return this.at === this.count && this.valuesLeft === 0
  }

  /** How many of the optional and repeated fields above the next value are present. */
  definition(): number {
    while (this.at === this.count) this.nextPage()
    return this.definitions.length === 0 ? this.fullDefinition : this.definitions[this.at]
  }

  /** The depth of the list that the next value continues; 0 when it starts a row. */
  repetition(): number {
    if (this.isSpent) return 0
    while (this.at === this.count) this.nextPage()
    return this.repetitions[this.at]
  }

  take(): unknown {
    const isPresent = this.definition() === this.fullDefinition
    this.at++
    if (!isPresent) return null
    const stored = this.nextStored()
    const value = this.isCoded ? this.dictionary[stored as number] : stored
    if (value === undefined) throw new Error('a page lacks a value')
    return this.isCoded ? value : this.convert(value as never)
  }

  /** A header does not state its length, and its statistics can hold long values. */
  private nextHeader(): PageHeader {
    for (let size = USUAL_HEADER_BYTES; ; size *= 16) {
      const reader = readerOf(this.read(this.position, size))
      const isLastTry = reader.view.byteLength < size || size >= MAX_PAGE_BYTES
      try {
        const header = parquetHeader(reader)
        if (reader.offset >= size && !isLastTry) continue
        this.position += reader.offset
        return header
      } catch (error) {
        if (isLastTry) throw error
      }
    }
  }

  private nextPage(): void {
    if (this.valuesLeft <= 0 || this.position >= this.end) throw new Error('a column ends before its rows do')
    const header = this.nextHeader()
    const { data_page_header: v1, data_page_header_v2: v2, dictionary_page_header: dictionary } = header
    const { compressed_page_size: packedBytes, uncompressed_page_size: pageBytes } = header
    const count = (v1 ?? v2 ?? dictionary)?.num_values ?? 0
    if (!header.type || !(packedBytes >= 0 && count >= 0) || (!dictionary && count > this.valuesLeft))
      throw new Error('a page header makes no sense')
    if (Math.max(packedBytes, pageBytes) > MAX_PAGE_BYTES || count > MAX_PAGE_VALUES) {
      throw new Refusal(
        `has a page of over ${formatBytes(MAX_PAGE_BYTES)} or ${formatCount(MAX_PAGE_VALUES)} values, which is the limit. ` +
          'Write it again with a smaller parquet.page.size.',
      )
    }
    const packed = this.read(this.position, packedBytes)
    this.position += packedBytes
    if (packed.length < packedBytes) throw new Error('a page is cut short')
    if (header.crc !== undefined && crc32(packed) !== header.crc >>> 0)
      throw new Error('a page does not match its checksum')

    const { decoder } = this
    const unpacked = (): Uint8Array => decompressPage(packed, pageBytes, decoder.codec, CODECS)
    if (dictionary) {
      const stored = readPlain(readerOf(unpacked()), decoder.type, count, decoder.element.type_length)
      this.dictionary = Array.from(stored as ArrayLike<unknown>, (value) => this.convert(value as never))
    } else if ((v1 || v2) && count > 0) {
      const { encoding } = (v1 ?? v2)!
      if (v1 && encoding === 'PLAIN' && decoder.type === 'BYTE_ARRAY') {
        this.startByteArrays(unpacked(), v1)
      } else {
        // DuckDB starts a run of unsigned deltas with 33 bits, of which hyparquet's INT32 path keeps 32.
        const isWidened = decoder.type === 'INT32' && encoding === 'DELTA_BINARY_PACKED'
        const used: Decoder = isWidened ? { ...decoder, type: 'INT64' } : decoder
        const page = v1 ? readDataPage(unpacked(), v1, used) : readDataPageV2(packed, header, used)
        const values = isWidened ? Int32Array.from(page.dataPage as BigInt64Array, low32) : page.dataPage
        let at = 0
        this.definitions = page.definitionLevels ?? []
        this.repetitions = page.repetitionLevels
        this.nextStored = () => values[at++] as unknown
      }
      this.isCoded = encoding.endsWith('_DICTIONARY')
      this.at = 0
      this.count = count
      this.valuesLeft -= count
    }
  }

  /** DuckDB puts millions of strings in a page, and hyparquet would make an object for each at once. */
  private startByteArrays(page: Uint8Array, header: NonNullable<PageHeader['data_page_header']>): void {
    // Only the levels are wanted, and booleans are the cheapest values to ask for.
    const levels = readDataPage(page, header, { ...this.decoder, type: 'BOOLEAN' })
    this.definitions = levels.definitionLevels ?? []
    this.repetitions = levels.repetitionLevels
    const { view } = readerOf(page)
    let end = 0
    this.nextStored = () => {
      const start = end + 4
      end = start + view.getUint32(end, true)
      return end <= page.length ? page.subarray(start, end) : undefined
    }
    // Each list of levels is stored as a byte array is: its length, then its bytes.
    if (getMaxRepetitionLevel(this.path) > 0) this.nextStored()
    if (this.fullDefinition > 0) this.nextStored()
  }
}
