import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { InputError } from '../../../engine/model/errors.ts'
import { reasonOf } from '../reason.ts'
import { replaceFile } from '../whole-file.ts'
import { type Draft, draftSchema } from './api.ts'

const DAY_MS = 24 * 60 * 60 * 1000

/** Unsaved text: `ID.json` for each draft, and a folder `ID` for one that has run without a file of its own. */
export class Drafts {
  private readonly folder: string

  constructor(homeFolder: string) {
    this.folder = join(homeFolder, 'drafts')
  }

  private write(path: string, content: string): void {
    try {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
      // This happens at each keystroke, which must not wait for the disk.
      replaceFile(path, content, { flush: false })
    } catch (error) {
      throw new InputError(`Cannot keep unsaved work in ${this.folder}: ${reasonOf(error)}. Save the job.`)
    }
  }

  keep(draft: Draft): void {
    this.write(join(this.folder, `${draft.id}.json`), JSON.stringify(draft))
  }

  drop(id: string): void {
    for (const name of [`${id}.json`, id]) rmSync(join(this.folder, name), { recursive: true, force: true })
  }

  stagedPath({ id, name }: Draft): string {
    return join(this.folder, id, basename(name))
  }

  stage(draft: Draft): string {
    this.write(this.stagedPath(draft), draft.text)
    return this.stagedPath(draft)
  }

  /** Gives whether the path is a staged one. If so its folder, which went with its draft, is made again. */
  restage(path: string): boolean {
    const folder = dirname(resolve(path))
    if (dirname(folder) !== this.folder) return false
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    return true
  }

  list(): { drafts: Draft[]; unreadable: string[] } {
    const [drafts, unreadable]: [Draft[], string[]] = [[], []]
    const entries = (existsSync(this.folder) ? readdirSync(this.folder) : [])
      .map((name) => join(this.folder, name))
      .map((path) => ({ path, changedMs: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
      .sort((a, b) => b.changedMs - a.changedMs)
    for (const { path, changedMs } of entries) {
      if (path.endsWith('.json')) {
        try {
          drafts.push(draftSchema.parse(JSON.parse(readFileSync(path, 'utf8'))))
        } catch {
          unreadable.push(path)
        }
      } else if (/^job-\w+$/.test(basename(path)) && !existsSync(`${path}.json`)) {
        // A template that ran unedited. Another Partscope may still be running a recent one.
        if (Date.now() - changedMs > DAY_MS) this.drop(basename(path))
      }
    }
    return { drafts, unreadable }
  }
}
