import { crc32, deflateRawSync } from 'node:zlib'
import { fileOf } from './scratch.ts'

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main'
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'

export function zip(parts: Record<string, string>): Buffer {
  const bodies: Buffer[] = []
  const directory: Buffer[] = []
  let offset = 0
  for (const [path, text] of Object.entries(parts)) {
    const name = Buffer.from(path)
    const packed = deflateRawSync(text)
    const fields = Buffer.alloc(26)
    fields.writeUInt16LE(20, 0)
    fields.writeUInt16LE(8, 4)
    fields.writeUInt32LE(crc32(text), 10)
    fields.writeUInt32LE(packed.length, 14)
    fields.writeUInt32LE(Buffer.byteLength(text), 18)
    fields.writeUInt16LE(name.length, 22)
    const place = Buffer.alloc(14)
    place.writeUInt32LE(offset, 10)
    directory.push(Buffer.concat([Buffer.from('PK\x01\x02\x14\0'), fields, place, name]))
    bodies.push(Buffer.concat([Buffer.from('PK\x03\x04'), fields, name, packed]))
    offset += bodies.at(-1)!.length
  }
  const end = Buffer.alloc(22)
  end.write('PK\x05\x06')
  end.writeUInt16LE(directory.length, 8)
  end.writeUInt16LE(directory.length, 10)
  end.writeUInt32LE(Buffer.concat(directory).length, 12)
  end.writeUInt32LE(offset, 16)
  return Buffer.concat([...bodies, ...directory, end])
}

/** A string that starts with `<c` is a cell's XML, and null leaves the cell out. */
export type TestCell = string | number | null

export function sheetData(rows: TestCell[][]): string {
  function cell(value: TestCell, at: string): string {
    if (value === null) return ''
    if (typeof value === 'number') return `<c r="${at}"><v>${value}</v></c>`
    if (value.startsWith('<c')) return `<c r="${at}"${value.slice(2)}`
    return `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`
  }
  const xml = rows.map((cells, i) => {
    const content = cells.map((value, column) => cell(value, `${String.fromCharCode(65 + column)}${i + 1}`))
    return cells.length === 0 ? '' : `<row r="${i + 1}">${content.join('')}</row>`
  })
  return `<sheetData>${xml.join('')}</sheetData>`
}

export interface Extras {
  /** Style 1 has the first. A number is a built-in format. */
  formats?: (string | number)[]
  strings?: string[]
  hidden?: string[]
  settings?: string
  rewrite?(xml: string): string
}

/** Writes a workbook, given the XML inside each sheet, and returns its path. */
export function workbook(sheets: Record<string, string>, extras: Extras = {}): string {
  const { formats = [], strings = [], hidden = [], settings = '', rewrite = (xml) => xml } = extras
  const names = Object.keys(sheets)
  const root = (name: string, xml: string): string =>
    rewrite(`<${name} xmlns="${MAIN}" xmlns:r="${RELATIONS}">${xml}</${name}>`)
  const list = names.map(
    (name, i) =>
      `<sheet name="${name}" state="${hidden.includes(name) ? 'hidden' : 'visible'}" r:id="r${i}"/>`,
  )
  const links = names.map(
    (_, i) => `<Relationship Id="r${i}" Type="${RELATIONS}/worksheet" Target="s${i}.xml"/>`,
  )
  const codes = formats.map((code, i) => `<numFmt numFmtId="${164 + i}" formatCode='${code}'/>`)
  const styles = formats.map((code, i) => `<xf numFmtId="${typeof code === 'number' ? code : 164 + i}"/>`)
  const parts = {
    'xl/workbook.xml': root('workbook', `${settings}<sheets>${list.join('')}</sheets>`),
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
    'xl/styles.xml': root(
      'styleSheet',
      `<numFmts>${codes.join('')}</numFmts><cellXfs><xf/>${styles.join('')}</cellXfs>`,
    ),
    'xl/sharedStrings.xml': root('sst', strings.map((xml) => `<si>${xml}</si>`).join('')),
    ...Object.fromEntries(names.map((name, i) => [`xl/s${i}.xml`, root('worksheet', sheets[name])])),
  }
  return fileOf(zip(parts), 'a.xlsx')
}
