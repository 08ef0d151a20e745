import { existsSync, readdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { InputError } from '../../model/errors.ts'
import { countOf } from '../../model/units.ts'
import { isPartName } from '../file-names.ts'
import { quoted } from '../messages.ts'
import { reading, statSource, versionOf } from '../source-file.ts'
import { tableKindOf } from '../tables/table-kind.ts'

const KEY_FOLDER = /^([^=]+)=(.*)$/s
/** Stops at a link that leads back up, too. */
const MAX_LEVELS = 32

export interface Part {
  /** Inside the folder, with forward slashes. */
  name: string
  path: string
  bytes: number
  version: string
  /** Of the `key=value` folders above it, still escaped. */
  keys: [key: string, value: string][]
}

export interface Listing {
  parts: Part[]
  warnings: string[]
}

/** A table's folder keeps the files of deleted and replaced rows, and only its log says which. */
function refuseInsideTable(start: string): void {
  let folder = start
  while (KEY_FOLDER.test(basename(folder))) folder = dirname(folder)
  const table = [folder, ...(basename(folder) === 'data' ? [dirname(folder)] : [])].find(tableKindOf)
  if (table)
    throw new InputError(
      `${start} is a part of the table ${table}, whose files can hold deleted and replaced rows. Open the table's own folder.`,
    )
  if (existsSync(join(folder, '.hoodie')))
    throw new InputError(
      `${folder} is a Hudi table, whose files can hold deleted and replaced rows. Read it in Spark and write it as plain Parquet.`,
    )
}

/** The data files of a folder, in the order of their names. */
export function listFolder(root: string): Listing {
  const title = basename(root)
  const files: Part[] = []
  const warnings: string[] = []

  function visit(folder: string, prefix: string, keys: Part['keys']): void {
    const names = reading(folder, () => readdirSync(folder)).sort()
    if (names.includes('_delta_log') || names.includes('.hoodie')) refuseInsideTable(folder)
    if (names.includes('_temporary')) {
      warnings.push(
        `${title} has a _temporary folder, so the job that writes it may not have finished. Rows may be missing.`,
      )
    }
    if (names.includes('_spark_metadata')) {
      warnings.push(
        `${title} is a stream's output. Every part was read, even any that its log does not list.`,
      )
    }
    for (const name of names) {
      const pair = KEY_FOLDER.exec(name)
      const isHidden = name.startsWith('.') || (name.startsWith('_') && !pair)
      if (isHidden || /\.crc$|\._COPYING_$|_\$folder\$$/.test(name)) continue
      const path = join(folder, name)
      const stats = statSource(path)
      if (stats.isFile()) {
        files.push({ name: prefix + name, path, bytes: Number(stats.size), version: versionOf(stats), keys })
      } else if (pair && keys.length < MAX_LEVELS)
        visit(path, `${prefix}${name}/`, [...keys, [pair[1], pair[2]]])
      else {
        throw new InputError(
          `${root} holds the folder ${quoted(prefix + name)}, which is not named key=value. Choose a file, or the folder that holds the parts.`,
        )
      }
    }
  }

  refuseInsideTable(root)
  visit(root, '', [])
  if (files.length === 0) throw new InputError(`${root} is a folder with no data file in it. Check the path.`)
  const isPart = ({ name }: Part): boolean => isPartName(name)
  if (!files.some(isPart)) return { parts: files, warnings }
  const others = files.filter((file) => !isPart(file))
  if (others.length > 0) {
    warnings.push(
      `${title}: left out ${countOf(others.length, 'file')} not named part-…, such as ${quoted(others[0].name)}. Rename any that holds data.`,
    )
  }
  return { parts: files.filter(isPart), warnings }
}
