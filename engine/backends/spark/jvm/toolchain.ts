// Compiles the probe and the user's source, with nothing but their Spark and their Java.
import { execFile } from 'node:child_process'
import { createHash } from 'node:crypto'
import * as fs from 'node:fs'
import { basename, delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { Cancelled, InputError } from '../../../model/errors.ts'
import { JAVA_UTF8_PIPES } from '../../../processes/platform/interface.ts'
import type { SourceFile } from '../../../model/program.ts'
import type { RunObserver, Runtime } from '../../../processes/runtime.ts'
import { makeScratchFolder } from '../../../processes/scratch.ts'
import { findSpark, sparkJarsFolder } from '../submit/find-spark.ts'
import { clearAwayNow, renamePatiently } from '../../../processes/held-files.ts'

const MAX_KEPT = 40
const MAX_ERRORS = 10
const QUICK_START = [
  '-XX:TieredStopAtLevel=1',
  '-Xss8m',
  '-Dfile.encoding=UTF-8',
  '-Dstdout.encoding=UTF-8',
  '-Dstderr.encoding=UTF-8',
  '-Duser.language=en',
]

/** A line for each error, as in `Etl.scala:12: type mismatch`. */
function errorsIn(output: string, name: string): string {
  const errors = output.split(/^(?=.*\.(?:scala|java):\d+: (?:error|warning))/im).flatMap((part) => {
    const [, line, message] = /^.*?:(\d+): error: ([^]*)/.exec(part) ?? []
    if (!line) return []
    // The compiler repeats the source's line, and then points at it.
    const lines = message.split(/\r?\n/)
    const pointer = lines.findIndex((text) => /^\s*\^+\s*$/.test(text))
    const words = lines.filter(
      (text, at) =>
        (pointer < 0 || (at !== pointer && at !== pointer - 1)) &&
        !/^(\d+|one|two|three|four) (errors?|warnings?)/.test(text),
    )
    return `${name}:${line}: ${words.join(' ').replace(/\s+/g, ' ').trim()}`
  })
  return errors.slice(0, MAX_ERRORS).join('\n') || output.trim().slice(0, 2000)
}

export class Toolchain {
  private readonly jarsFolder: string
  private readonly runtime: Runtime
  private readonly observer: RunObserver

  static async find(
    sparkSubmit: string | undefined,
    runtime: Runtime,
    observer: RunObserver,
  ): Promise<Toolchain> {
    return new Toolchain(await sparkJarsFolder(await findSpark(sparkSubmit)), runtime, observer)
  }

  private constructor(jarsFolder: string, runtime: Runtime, observer: RunObserver) {
    this.jarsFolder = jarsFolder
    this.runtime = runtime
    this.observer = observer
  }

  private async java(words: string[], cwd: string, name: string): Promise<void> {
    const { JAVA_HOME } = process.env
    const { signal } = this.observer
    try {
      await promisify(execFile)(
        JAVA_HOME ? join(JAVA_HOME, 'bin', 'java') : 'java',
        [...QUICK_START, ...JAVA_UTF8_PIPES, ...words],
        { cwd, signal, maxBuffer: Infinity, windowsHide: true },
      )
    } catch (error) {
      if (signal?.aborted) throw new Cancelled()
      const { stdout = '', stderr = '', message } = error as Error & { stdout?: string; stderr?: string }
      if (/Module jdk\.\w+ not found|Unrecognized option: -m/.test(stdout + stderr))
        throw new InputError(
          'Scala and Java need a JDK of version 11 or later, and this Java has no compiler. Install a JDK, and set JAVA_HOME to it.',
        )
      throw new InputError(`${name} does not compile.\n${errorsIn(stdout + stderr, name) || message}`)
    }
  }

  /** Gives the folder that `build` filled, now or on an earlier run with the same inputs. */
  private async cached(
    inputs: string[],
    name: string,
    build: (folder: string) => Promise<void>,
  ): Promise<string> {
    const hash = createHash('sha256').update(
      JSON.stringify([inputs, fs.readdirSync(this.jarsFolder), process.env.JAVA_HOME]),
    )
    const cache = join(this.runtime.homeFolder, 'compiled')
    const folder = join(cache, hash.digest('hex').slice(0, 24))
    if (!fs.existsSync(folder)) {
      this.observer.onProgress?.({ phase: 'starting', name: `the compiler for ${name}` })
      const draft = makeScratchFolder(this.runtime.homeFolder)
      try {
        fs.mkdirSync(join(draft, 'classes'))
        await build(draft)
        fs.mkdirSync(cache, { recursive: true })
        if (!fs.existsSync(folder)) renamePatiently(draft, folder)
      } finally {
        clearAwayNow(draft)
      }
    }
    fs.utimesSync(folder, new Date(), new Date())
    const kept = fs
      .readdirSync(cache)
      .map((one) => join(cache, one))
      .sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs)
    for (const old of kept.slice(MAX_KEPT)) clearAwayNow(old)
    return folder
  }

  private classPath(jars: string[]): string {
    const own = fs
      .readdirSync(this.jarsFolder)
      .flatMap((name) => (name.endsWith('.jar') ? join(this.jarsFolder, name) : []))
    return [...own, ...jars].join(delimiter)
  }

  /** The class path goes in a file, because it is longer than a command line may be on Windows. */
  private javac(flags: string[], jars: string[], folder: string, name: string): Promise<void> {
    const words = [
      '-g',
      '-nowarn',
      '-proc:none',
      '-encoding',
      'UTF-8',
      '-d',
      'classes',
      '-cp',
      this.classPath(jars),
      ...flags,
    ]
    fs.writeFileSync(join(folder, 'flags'), words.map((word) => JSON.stringify(word)).join('\n'))
    return this.java(['-m', 'jdk.compiler/com.sun.tools.javac.Main', '@flags'], folder, name)
  }

  /** The path of the probe's jar. It is built for Java 8, which a cluster's executors may still have. */
  async probe(): Promise<string> {
    const sources = join(this.runtime.appFolder, 'engine', 'probes', 'jvm', 'partscope')
    const paths = fs.readdirSync(sources).map((name) => join(sources, name))
    const built = await this.cached(
      paths.map((path) => fs.readFileSync(path, 'utf8')),
      "Partscope's probe",
      async (folder) => {
        await this.javac(['-source', '8', '-target', '8', ...paths], [], folder, "Partscope's probe")
        await this.java(
          ['-m', 'jdk.jartool/sun.tools.jar.Main', 'cf', 'partscope-probe.jar', '-C', 'classes', '.'],
          folder,
          "Partscope's probe",
        )
      },
    )
    return join(built, 'partscope-probe.jar')
  }

  /** The folder of the file's classes. Of `jars`, only those on this machine can be compiled against. */
  async compile({ path, source }: SourceFile, jars: string[]): Promise<string> {
    const name = basename(path)
    const isJava = /\.java$/i.test(name)
    const local = jars.filter((jar) => fs.existsSync(jar))
    const stamps = local.map((jar) => `${jar} ${fs.statSync(jar).mtimeMs}`)
    const built = await this.cached([name, source, ...stamps], name, (folder) => {
      // javac wants a public class in a file of its name, which a copy such as Job-2.java is not.
      const text = source.replace(/^public(?=\s+(?:final\s+)?class\s+(\w+))/m, (word, type) =>
        isJava && `${type}.java` !== name ? '' : word,
      )
      const file = name.replace(/\.\w+$/, (extension) => extension.toLowerCase())
      fs.writeFileSync(join(folder, file), text)
      if (isJava) return this.javac([file], local, folder, name)
      const classPath = [join(this.jarsFolder, '*'), ...local].join(delimiter)
      return this.java(
        [
          '-cp',
          classPath,
          'scala.tools.nsc.Main',
          '-usejavacp',
          '-nowarn',
          '-encoding',
          'UTF-8',
          '-d',
          'classes',
          file,
        ],
        folder,
        name,
      )
    })
    return join(built, 'classes')
  }
}
