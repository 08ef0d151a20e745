import { createHash } from 'node:crypto'
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, extname, join, sep } from 'node:path'
import { InputError } from '../../../engine/model/errors.ts'
import { isJar, isPythonFile, isScriptFile } from '../../../engine/model/file-kinds.ts'
import { realPathOf } from '../../../engine/processes/real-path.ts'
import { reasonOf } from '../reason.ts'
import { replaceFile } from '../whole-file.ts'
import type { Draft, JobFile } from './api.ts'
import { decode, encode } from '../../../engine/measuring/source-encoding.ts'

function versionOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex')
}

const kindOf = (path: string): string => (isScriptFile(path) ? '.ts or .js' : extname(path).toLowerCase())

/** The job files that the editor opens and saves. */
export class JobFiles {
  private readonly examplesFolder: string
  private polled: { stamp: string; version: string } | undefined

  constructor(appFolder: string) {
    this.examplesFolder = join(appFolder, 'resources', 'examples')
  }

  private isExample(path: string): boolean {
    return realPathOf(path).startsWith(realPathOf(this.examplesFolder) + sep)
  }

  private fileOf(path: string, bytes: Buffer): JobFile {
    const isExample = this.isExample(path)
    return { name: basename(path), path, text: decode(bytes), version: versionOf(bytes), isExample }
  }

  read(path: string): JobFile {
    return this.fileOf(path, readFileSync(path))
  }

  version(path: string): string | null {
    if (!existsSync(path)) return null
    const stats = statSync(path, { bigint: true })
    if (!stats.isFile()) return null
    const stamp = [path, stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join()
    if (this.polled?.stamp === stamp) return this.polled.version
    const version = versionOf(readFileSync(path))
    // A file system with a coarse clock gives a second write the time of the first.
    if (Date.now() - Number(stats.ctimeMs) > 2000) this.polled = { stamp, version }
    return version
  }

  save(draft: Draft, as?: string): { file: JobFile; note?: string } | null {
    const path = as ?? draft.path
    if (!path) throw new InputError(`${draft.name} has no file yet. Use Save As.`)
    try {
      if (isJar(path)) throw new Error('a jar has no text to save')
      if (this.isExample(path)) throw new Error('the examples are never overwritten. Choose another folder')
      if (kindOf(path) !== kindOf(draft.name)) throw new Error(`its name must end in ${kindOf(draft.name)}`)
      const old = path === draft.path && existsSync(path) ? readFileSync(path) : undefined
      if (!as && (old && versionOf(old)) !== draft.version) return null
      const bytes = encode(draft.text, old)
      replaceFile(path, bytes)
      const note =
        draft.path && !this.isExample(draft.path) ? undefined : this.bringNeighbour(path, draft.text)
      return { file: this.fileOf(path, bytes), note }
    } catch (error) {
      throw new InputError(`Cannot save ${path}: ${reasonOf(error)}.`)
    }
  }

  /** A copy of an example needs the one file that examples share. Gives what the user should know of that. */
  bringNeighbour(path: string, text: string): string | undefined {
    const [name, imports] = isPythonFile(path)
      ? ['seeded.py', /^(from|import) seeded\b/m]
      : ['seeded.ts', /["']\.\/seeded(\.ts)?["']/]
    if (!imports.test(text)) return undefined
    const [ours, beside] = [readFileSync(join(this.examplesFolder, name)), join(dirname(path), name)]
    if (!existsSync(beside)) {
      writeFileSync(beside, ours, { flag: 'wx' })
      return `It imports ${name}, which was copied beside it.`
    }
    if (ours.equals(readFileSync(beside))) return undefined
    return `It imports ${name}, and the file of that name beside it is not the one from the examples.`
  }
}
