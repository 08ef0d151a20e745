// Reads what a Scala or Java job offers from its text alone. Only the compiler can find its errors.
import { basename } from 'node:path'
import type { Backend } from '../../../measuring/backend.ts'
import { outlineOf } from '../../../measuring/job-source.ts'
import { ON_THE_JVM } from '../../../measuring/variant-names.ts'
import { isJar } from '../../../model/file-kinds.ts'
import type { JobNames } from '../../../model/job-outline.ts'
import type { SourceFile } from '../../../model/program.ts'

const COMMENTS = /("""[^]*?"""|"(?:\\.|[^"\\\n])*")|\/\/.*|\/\*[^]*?\*\//g
const MEMBERS = /\b(?:def|val|static\s[^=(;{]*?)\s*\b(\w+)\s*(?:\(([^)]*)\)|(?::[^=\n]*)?=\s*([^;\n]*))/g
const ROWS =
  /^\s*(\w+\s*:\s*(RDD|Dataset)\[Row\]|\w+\s*:\s*DataFrame|(final\s+)?(JavaRDD|Dataset)<Row>\s+\w+)\s*$/

const codeOf = (source: string): string => source.replace(COMMENTS, (_, text?: string) => text ?? ' ')

/** The object or class that has the file's name, or else its first. */
export function classNameOf({ path, source }: Pick<SourceFile, 'path' | 'source'>): string {
  const stem = basename(path).replace(/\.\w+$/, '')
  const names = [...codeOf(source).matchAll(/^(?:object|public\s+(?:final\s+)?class)\s+(\w+)/gm)].map(
    ([, name]) => name,
  )
  return names.includes(stem) ? stem : (names[0] ?? stem)
}

function literal(text: string | undefined): unknown {
  if (/^\d[\d_]*$/.test(text?.trim() ?? '')) return Number(text?.replaceAll('_', ''))
  const strings = [...(text ?? '').matchAll(/"([^"\\]*)"/g)].map(([, content]) => content)
  if (/^\s*"[^"\\]*"\s*$/.test(text ?? '')) return strings[0]
  return /^\s*((Seq|List|Array|List\.of|Arrays\.asList)\(|\{)[^(]*$/.test(text ?? '') ? strings : undefined
}

function jvmNames(code: string): JobNames {
  const names = { values: new Map<string, unknown>(), ownVariants: [] as string[], hidden: false }
  for (const found of code.matchAll(MEMBERS)) {
    const [whole, name, parameters, value] = found
    const before = code.slice(code.lastIndexOf('\n', found.index) + 1, found.index)
    if (!names.values.has(name)) names.values.set(name, literal(value))
    const isPublic = whole.startsWith('static') ? /public/.test(before) : !/private/.test(before)
    if (ROWS.test(parameters ?? '') && isPublic) names.ownVariants.push(name)
  }
  return names
}

export const outlineJvm: Backend['outline'] = async (path, source) => {
  const code = codeOf(source)
  const outline = outlineOf(path, source, jvmNames(code), ON_THE_JVM)
  const isScript = isJar(path) || (!outline.variants?.length && /\bmain\s*\(|\bextends\s+App\b/.test(code))
  return { outline: isScript ? { ...outline, isScript, variants: undefined } : outline, problems: [] }
}
