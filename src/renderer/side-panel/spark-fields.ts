import type { ScriptsRequest, SparkRequest } from '../../../engine/model/request.ts'

export type SparkFields = Record<'master' | 'conf' | 'sparkSubmit' | 'address', string>

/** A line of settings is NAME=VALUE or, as in spark-defaults.conf, NAME VALUE. */
export function sparkRequestOf({ master, conf, sparkSubmit }: SparkFields): SparkRequest {
  const settings = conf.split('\n').flatMap((line, index) => {
    if (/^\s*(#|$)/.test(line)) return []
    const [, name, value] = /^\s*([^\s=]+)\s*[=\s](.*)$/s.exec(line) ?? []
    if (!name) throw new Error(`Line ${index + 1} of Spark's settings must be NAME=VALUE.`)
    return [[name, value.trim()]]
  })
  return {
    master: master || undefined,
    conf: Object.fromEntries(settings),
    sparkSubmit: sparkSubmit || undefined,
  }
}

export type ProgramFields = Record<
  'arguments' | 'pyFiles' | 'jars' | 'mainClass' | 'userPackages',
  string
> & { repeats: number | '' }

export function programRequestOf(fields: ProgramFields): Omit<ScriptsRequest, 'scripts'> {
  const list = (text: string): string[] => text.split(',').flatMap((part) => part.trim() || [])
  return {
    arguments: fields.arguments.split('\n').filter(Boolean),
    pyFiles: list(fields.pyFiles),
    jars: list(fields.jars),
    userPackages: list(fields.userPackages),
    mainClass: fields.mainClass || undefined,
    repeats: fields.repeats || undefined,
  }
}
