import { existsSync, mkdirSync, statSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative } from 'node:path'
import { rewrittenBytes } from '../../engine/commands/fix.ts'
import type { Rewrite } from '../../engine/model/fix.ts'
import { realPathOf } from '../../engine/processes/real-path.ts'
import { reasonOf } from './reason.ts'
import { cannotWrite, writeWhole } from './whole-file.ts'

/** Where a module belongs, so that the script beside it imports it by the same name. */
function pathInFolder(path: string, script: string): string {
  const inArchive = /\.(?:zip|egg|whl)[\\/](.+)$/.exec(path)?.[1]
  const beside = relative(dirname(script), path)
  return inArchive ?? (beside.startsWith('..') || isAbsolute(beside) ? basename(path) : beside)
}

/** To a file, or to a folder when a module has changed. The originals are never written to. Gives the paths. */
export function saveRewrite({ files }: Pick<Rewrite, 'files'>, path: string): string[] {
  const [script, ...modules] = files
  const isFolder =
    modules.some(({ before, after }) => before !== after) ||
    statSync(path, { throwIfNoEntry: false })?.isDirectory()
  const targets = isFolder
    ? files.map((file) => ({ file, target: join(path, pathInFolder(file.path, script.path)) }))
    : [{ file: script, target: path }]
  const originals = files.flatMap((file) => (existsSync(file.path) ? realPathOf(file.path) : []))
  for (const { target } of targets) {
    try {
      mkdirSync(dirname(target), { recursive: true })
    } catch (error) {
      throw cannotWrite(target, reasonOf(error))
    }
    if (originals.includes(realPathOf(target)))
      throw cannotWrite(target, 'it is the original, which is never changed. Choose another place')
  }
  for (const { file, target } of targets) writeWhole(target, rewrittenBytes(file))
  return targets.map(({ target }) => target)
}
