import { existsSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { ON_THE_JVM } from '../../../measuring/variant-names.ts'
import { InputError } from '../../../model/errors.ts'
import { isJar } from '../../../model/file-kinds.ts'
import type { SourceFile } from '../../../model/program.ts'
import type { SparkRequest } from '../../../model/request.ts'
import { differenceInFiles } from '../difference.ts'
import type { JobLanguage, ProgramLanguage } from '../language.ts'
import { markLeaks } from './leaks.ts'
import { classNameOf } from './outline.ts'
import { Toolchain } from './toolchain.ts'

/** From a jar in target/scala-2.12 or build/libs, up to its project. */
const FOLDERS_UP = ['.', '..', '../..']
const SOURCE_FOLDERS = ['src/main/scala', 'src/main/java', 'src', '.']

const jarsIn = ({ conf }: SparkRequest): string[] => conf?.['spark.jars']?.split(',') ?? []

export const jvmJobs: JobLanguage = {
  isJvm: true,
  derived: ON_THE_JVM,
  setupLine: /\b(def|static\b.*)\s+setup\s*[(:=]/,
  async prepare({ file, request, runtime, observer }) {
    if (isJar(file.path))
      throw new InputError(`${file.name} is a program, and not a job. Run it with: partscope spark`)
    const tools = await Toolchain.find(request.sparkSubmit, runtime, observer)
    const [probe, classes] = await Promise.all([tools.probe(), tools.compile(file, jarsIn(request))])
    return { entry: ['--class', 'partscope.RunJob', probe], job: { classes, className: classNameOf(file) } }
  },
  difference: differenceInFiles,
}

/** Those of a jar's source files that lie where a build keeps them, or beside it. */
function sourcesNear(jar: string, files: string[]): SourceFile[] {
  const folders = FOLDERS_UP.flatMap((up) => SOURCE_FOLDERS.map((folder) => join(dirname(jar), up, folder)))
  return files.flatMap((file) => {
    const path = [...folders.map((folder) => join(folder, file)), join(dirname(jar), basename(file))].find(
      existsSync,
    )
    return path ? { name: basename(file), path, source: readFileSync(path, 'utf8') } : []
  })
}

export const jvmPrograms: ProgramLanguage = async ({ file, request, runtime, observer }) => {
  const { sparkSubmit, jars = [], mainClass, userPackages = [] } = request
  const tools = await Toolchain.find(sparkSubmit, runtime, observer)
  const [probe, classes] = await Promise.all([
    tools.probe(),
    isJar(file.path) ? file.path : tools.compile(file, [...jars, ...jarsIn(request)]),
  ])
  return {
    entry: ['--class', 'partscope.RunProgram', probe],
    async run({ spark, folder, comparesOutput, calling }) {
      const stem = basename(file.path).replace(/\.\w+$/, '')
      const values = {
        classes,
        stem,
        mainClass,
        userPackages,
        arguments: request.arguments ?? [],
        folder,
        comparesOutput,
      }
      const facts = await spark.call('run_program', values, calling)
      const reports = facts.contexts.flatMap((context) => context.reports)
      markLeaks(reports)
      const places = reports.flatMap(({ steps, sites, stacks = [] }) => [
        ...steps,
        ...sites,
        ...stacks.flatMap(({ frames }) => frames),
      ])
      const named = new Set(places.map(({ place }) => place?.split(':')[0]))
      const files = facts.files?.filter((path) => named.has(basename(path))) ?? []
      return { ...facts, jvm: true, sources: isJar(file.path) ? sourcesNear(file.path, files) : [] }
    },
  }
}
