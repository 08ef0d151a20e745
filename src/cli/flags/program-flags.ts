// The flags of `spark` and `fix`, which follow spark-submit's.
import type { Command } from 'commander'
import { type ScriptsRequest, scriptsRequestSchema } from '../../../engine/model/request.ts'
import { absolutePath, names, numberIn } from './flag-values.ts'
import { addSparkFlags, sparkRequestFrom } from './spark-flags.ts'

export type ProgramFlags = Omit<ScriptsRequest, 'scripts' | 'arguments'> & { arg?: string[]; class?: string }

function files(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...names(text).map((file) => (/^[a-z][\w+.-]+:/i.test(file) ? file : absolutePath(file))),
  ]
}

export function addProgramFlags(command: Command): Command {
  command
    .option(
      '--arg <text>',
      'an argument for every program; or give them all last, after --',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--py-files <a,b>', 'modules and archives for the Python path, as in spark-submit', files)
    .option('--jars <a,b>', 'jars for the class path, as in spark-submit', files)
    .option('--packages <a,b>', 'Maven coordinates for Spark to fetch, as in spark-submit', names)
    .option('--class <name>', "a jar's main class, if its manifest names none or another")
    .option(
      '--user-packages <a,b>',
      "the packages of a jar that hold your own code (default: the main class's)",
      names,
    )
    .option(
      '--repeats <n>',
      'run each program this many times, side effects included (default: 1)',
      numberIn(scriptsRequestSchema.shape.repeats),
    )
  return addSparkFlags(command)
}

/** Commander joins what follows `--` to the other operands, so the words themselves must tell where it stood. */
export function programRequestFrom(command: Command): ScriptsRequest {
  const flags = command.opts<ProgramFlags>()
  const words = (command.parent as (Command & { rawArgs: string[] }) | null)?.rawArgs ?? []
  const at = words.findIndex((word, index) => word === '--' && words[index - 1] !== '--arg')
  const last = at < 0 ? [] : words.slice(at + 1)
  // With nothing before it, `--` only guards names that start with a dash.
  const programs = command.args.length > last.length ? command.args.length - last.length : command.args.length
  const { pyFiles, jars, packages, repeats, userPackages, arg = [] } = flags
  return {
    scripts: command.args.slice(0, programs).map(absolutePath),
    arguments: [...arg, ...command.args.slice(programs)],
    pyFiles,
    jars,
    packages,
    repeats,
    mainClass: flags.class,
    userPackages,
    ...sparkRequestFrom(flags),
  }
}
