import { posix } from 'node:path'
import { InputError } from '../../model/errors.ts'
import type { Archive, Attributes } from './archive.ts'
import { type NumberFormat, numberFormat } from './number-formats.ts'
import { unescaped } from './shared-strings.ts'

export interface Sheet {
  name: string
  isHidden: boolean
  /** Absent for a sheet that is only a chart. */
  path?: string
}

export interface Workbook {
  sheets: Sheet[]
  stringsPath?: string
  /** By a cell's style number. */
  formats: NumberFormat[]
  from1904: boolean
  /** Set by libraries that write formulas but cannot work them out. */
  awaitsCalculation: boolean
}

interface Relationship {
  id: string | undefined
  kind: string
  path: string
}

export function isOn(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true'
}

async function relationshipsOf(archive: Archive, part: string): Promise<Relationship[]> {
  const folder = posix.dirname(part)
  const path = posix.join(folder, '_rels', `${posix.basename(part)}.rels`)
  const found: Relationship[] = []
  function open(name: string, { Id: id, Type: type = '', Target: target = '' }: Attributes): void {
    if (name !== 'Relationship') return
    const to = target.replaceAll('\\', '/')
    found.push({ id, kind: posix.basename(type), path: posix.join(to.startsWith('/') ? '/' : folder, to) })
  }
  if (archive.has(path)) await archive.parse(path, { open })
  return found
}

async function readFormats(archive: Archive, path: string | undefined): Promise<NumberFormat[]> {
  if (!path) return []
  const codes = new Map<number, string | undefined>()
  const ids: number[] = []
  // Named styles and conditional formats have elements of the same names.
  let list = ''
  await archive.parse(path, {
    open(name, { numFmtId = '0', formatCode }) {
      if (name === 'numFmts' || name === 'cellXfs') list = name
      else if (name === 'numFmt' && list === 'numFmts') codes.set(Number(numFmtId), formatCode)
      else if (name === 'xf' && list === 'cellXfs') ids.push(Number(numFmtId))
    },
    close(name) {
      if (name === list) list = ''
    },
  })
  return ids.map((id) => numberFormat(id, codes.get(id)))
}

async function workbookPath(archive: Archive): Promise<string> {
  const main = (await relationshipsOf(archive, '/')).find(({ kind }) => kind === 'officeDocument')
  const path = main?.path ?? '/xl/workbook.xml'
  const saveAs = (what: string): InputError =>
    new InputError(`${archive.fileName} is ${what}, which Partscope cannot read. Save it as .xlsx or CSV.`)
  if (path.endsWith('.bin') || archive.has('xl/workbook.bin')) throw saveAs('a binary workbook (.xlsb)')
  if (archive.has(path)) return path
  if (archive.has('content.xml')) throw saveAs('an OpenDocument file (.ods)')
  if (archive.has('Index/Document.iwa')) throw saveAs('a Numbers document')
  throw new InputError(`${archive.fileName} is a zip archive, but no workbook. Unpack it first.`)
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const path = await workbookPath(archive)
  const relationships = await relationshipsOf(archive, path)
  function pathOf(wanted: string): string | undefined {
    const part = relationships.find(({ kind }) => kind === wanted)?.path ?? `/xl/${wanted}.xml`
    return archive.has(part) ? part : undefined
  }
  const workbook: Workbook = {
    sheets: [],
    stringsPath: pathOf('sharedStrings'),
    formats: await readFormats(archive, pathOf('styles')),
    from1904: false,
    awaitsCalculation: false,
  }
  await archive.parse(path, {
    open(name, attributes) {
      if (name === 'workbookPr') workbook.from1904 ||= isOn(attributes.date1904)
      if (name === 'calcPr') workbook.awaitsCalculation = isOn(attributes.fullCalcOnLoad)
      if (name !== 'sheet') return
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
      const part = relationships.find((relationship) => relationship.id === id)
      if (!part) throw new Error('a sheet is listed but not there')
      workbook.sheets.push({
        name: unescaped(attributes.name ?? ''),
        isHidden: (attributes.state ?? 'visible') !== 'visible',
        path: part.kind === 'worksheet' ? part.path : undefined,
      })
    },
  })
  if (workbook.sheets.length === 0)
    throw new InputError(`${archive.fileName} is a document with no sheets. Save its table as .xlsx or CSV.`)
  return workbook
}
