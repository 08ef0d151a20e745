// Which files make up a log, and in what order: from their names alone, so a zip is treated as a folder is.
import { InputError } from '../../model/errors.ts'

export interface LogFile {
  /** With `/` between its folders. */
  path: string
  bytes: number
  open(): Promise<AsyncIterable<Buffer>>
}

export interface Log {
  name: string
  files: LogFile[]
  warnings: string[]
}

const ROLLED = /^events_(\d+)_/
const DATABRICKS = /^eventlog(-\d{4}-\d\d-\d\d--\d\d-\d\d)?(\.gz)?$/

const nameOf = ({ path }: LogFile): string => path.slice(path.lastIndexOf('/') + 1)
const folderOf = ({ path }: LogFile): string => path.slice(0, Math.max(0, path.lastIndexOf('/')))

function rollingLog(name: string, files: LogFile[]): Log {
  const parts = files.map((file) => ({
    file,
    n: Number(ROLLED.exec(nameOf(file))?.[1]),
    isCompact: file.path.endsWith('.compact'),
  }))
  // A compact file stands for itself and all that came before, and outranks a plain file of its number.
  const compact = parts.filter(({ isCompact }) => isCompact).sort((a, b) => b.n - a.n)[0] as
    (typeof parts)[0] | undefined
  const kept = parts
    .filter((part) => !compact || part === compact || part.n > compact.n)
    .sort((a, b) => a.n - b.n)
  const first = compact?.n ?? 1
  const gap = kept.findIndex(({ n }, index) => n !== first + index)
  if (gap >= 0) {
    const problem = kept[gap].n < first + gap ? `has part ${kept[gap].n} twice` : `lacks part ${first + gap}`
    throw new InputError(
      `${name} ${problem} of its rolling log. Copy the whole folder again, and nothing else.`,
    )
  }
  const warnings = compact
    ? [`${name} was compacted by a History Server, which removed the jobs that had finished by then.`]
    : []
  return { name, files: kept.map(({ file }) => file), warnings }
}

function databricksLog(name: string, files: LogFile[]): Log {
  // The file without a time in its name is the one being written.
  const time = (file: LogFile): string => DATABRICKS.exec(nameOf(file))?.[1] ?? '~'
  return { name, files: files.toSorted((a, b) => (time(a) < time(b) ? -1 : 1)), warnings: [] }
}

/** The logs among the files of a folder or zip called `name`. */
export function logsAmong(name: string, all: LogFile[]): Log[] {
  const files = all
    .filter((file) => !/(^|\/)(\.|__MACOSX\/|appstatus_)/.test(file.path))
    .sort((a, b) => (a.path < b.path ? -1 : 1))
  return [...new Set(files.map(folderOf))].flatMap((folder) => {
    const inside = files.filter((file) => folderOf(file) === folder)
    const label = folder.split('/').at(-1) || name
    const rolled = inside.filter((file) => ROLLED.test(nameOf(file)))
    if (rolled.length > 0) return [rollingLog(label, rolled)]
    const timed = inside.filter((file) => DATABRICKS.test(nameOf(file)))
    if (timed.length > 0) return [databricksLog(label, timed)]
    return inside.map((file) => ({ name: nameOf(file), files: [file], warnings: [] }))
  })
}
