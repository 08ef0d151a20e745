import { readFileSync } from 'node:fs'
import { constants } from 'node:os'
import { join, resolve } from 'node:path'
import { Command, CommanderError } from 'commander'
import { Cancelled, InputError } from '../../engine/model/errors.ts'
import { addCompare } from './commands/compare.ts'
import { addData } from './commands/data.ts'
import { addExamples } from './commands/examples.ts'
import { addExport } from './commands/export.ts'
import { addFix } from './commands/fix.ts'
import { addGenerate } from './commands/generate.ts'
import { addHistory } from './commands/history.ts'
import { addImport } from './commands/import.ts'
import { addRun } from './commands/run.ts'
import { addServe } from './commands/serve.ts'
import { addSpark } from './commands/spark.ts'
import { addSweep } from './commands/sweep.ts'
import { addWheel } from './commands/wheel.ts'
import { EXIT } from './exit-codes.ts'
import { createHost } from './host.ts'
import { Terminal } from './terminal.ts'
import { printableLines } from './text/printable.ts'

const COMMANDS = [
  addCompare,
  addSweep,
  addRun,
  addImport,
  addSpark,
  addFix,
  addWheel,
  addData,
  addGenerate,
  addExamples,
  addHistory,
  addExport,
  addServe,
]

/** How long a cancelled command may take to save and print what it has. */
const GRACE_MS = 5000

// This file runs as out/cli/main.js.
const appFolder = resolve(import.meta.dirname, '..', '..')
const terminal = new Terminal(process.stdout, process.stderr)
const host = createHost(appFolder, terminal)

function createProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(join(appFolder, 'package.json'), 'utf8'))
  const program = new Command('partscope')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
    .addHelpText('after', '\nTry: partscope compare example:enrich-orders --report report.html')
  for (const addCommand of COMMANDS) addCommand(program, host)
  return program
}

function exitCodeFor(error: unknown): number {
  // Commander has already printed its message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput
  if (error instanceof Cancelled) {
    terminal.note(error.message)
    return EXIT.failed
  }
  if (error instanceof InputError) {
    terminal.note(`error: ${error.message}`)
    return EXIT.badInput
  }
  terminal.note(
    `Partscope itself went wrong. Please report this:\n${error instanceof Error ? error.stack : error}`,
  )
  return EXIT.failed
}

let signalExitCode: number | undefined
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  // A second signal is no reason to hurry: after a hand-over to a newer Node, one Ctrl-C arrives twice.
  process.on(signal, () => {
    signalExitCode ??= 128 + constants.signals[signal]
    host.cancel()
    setTimeout(() => process.exit(signalExitCode), GRACE_MS).unref()
  })
}

// The process ends by running out of work. `process.exit` would cut short what is still in a pipe.
try {
  // In the installed app this is Electron's Node, where Commander would count the arguments differently.
  await createProgram().parseAsync(process.argv, { from: 'node' })
} catch (error) {
  process.exitCode = exitCodeFor(error)
} finally {
  terminal.clearProgress()
  host.workbench.close()
}
if (signalExitCode) process.exitCode = signalExitCode
