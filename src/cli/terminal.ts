import type { Writable } from 'node:stream'
import { InputError } from '../../engine/model/errors.ts'
import { reasonOf } from '../workbench/reason.ts'
import { printable, printableLines, truncate } from './text/printable.ts'

type Stream = Writable & { isTTY?: boolean; columns?: number }

const CLEAR_LINE = '\r\x1b[K'

/** Results go to standard output, and everything else to standard error. */
export class Terminal {
  readonly #stdout: Stream
  readonly #stderr: Stream
  #showsProgress = false
  #jobLineIsOpen = false
  #readerLeft = false

  constructor(stdout: Stream, stderr: Stream) {
    this.#stdout = stdout
    this.#stderr = stderr
    // `print` hears of a failure through its callback, and a failure of stderr can be told to no one.
    for (const stream of [stdout, stderr]) stream.on('error', () => {})
  }

  /** Resolves once the text is written: with false if the reader has gone, as `head` does. */
  print(text: string): Promise<boolean> {
    if (this.#readerLeft) return Promise.resolve(false)
    if (this.#stdout.isTTY) this.#startLine()
    return new Promise((resolve, reject) => {
      this.#stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
        this.#readerLeft = ['EPIPE', 'ECONNRESET', 'EOF'].includes(error?.code ?? '')
        if (error && !this.#readerLeft) reject(new InputError(`Cannot write the output: ${reasonOf(error)}.`))
        // Writes to a file finish at once, so a loop of them would never let Ctrl-C be heard.
        else setImmediate(resolve, !error)
      })
    })
  }

  note(message: string): void {
    this.#startLine()
    this.#stderr.write(`${printableLines(message)}\n`)
  }

  warn(warnings: string[]): void {
    for (const warning of warnings) this.note(`warning: ${warning}`)
  }

  /** Passed on as it is: the job is the user's own program, and may print colours on purpose. */
  jobOutput(text: string): void {
    if (text === '') return
    this.clearProgress()
    this.#stderr.write(text)
    this.#jobLineIsOpen = !text.endsWith('\n')
  }

  /** One line, rewritten in place. Silent in a pipe or a log. */
  progress(text: string): void {
    if (!this.#stderr.isTTY || process.env.TERM === 'dumb') return
    if (this.#jobLineIsOpen) this.#startLine()
    // A line that wraps could not be rewritten.
    this.#stderr.write(CLEAR_LINE + truncate(printable(text), (this.#stderr.columns || 80) - 1))
    this.#showsProgress = true
  }

  clearProgress(): void {
    if (this.#showsProgress) this.#stderr.write(CLEAR_LINE)
    this.#showsProgress = false
  }

  #startLine(): void {
    this.clearProgress()
    if (this.#jobLineIsOpen) this.#stderr.write('\n')
    this.#jobLineIsOpen = false
  }
}
