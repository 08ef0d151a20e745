import { PassThrough } from 'node:stream'
import { expect, onTestFinished, test, vi } from 'vitest'
import { describeComparison } from '../../../src/cli/text/comparison-text.ts'
import { formatTable } from '../../../src/cli/text/table.ts'
import { Terminal } from '../../../src/cli/terminal.ts'
import { aComparison } from '../workbench/comparison.ts'

function stderrOf(isTTY: boolean, use: (terminal: Terminal) => void): string {
  vi.stubEnv('TERM', 'xterm')
  onTestFinished(() => void vi.unstubAllEnvs())
  const stderr = Object.assign(new PassThrough({ encoding: 'utf8' }), { isTTY, columns: 11 })
  use(new Terminal(new PassThrough(), stderr))
  return stderr.read() ?? ''
}

test('progress is one line that fits the terminal, cleared before a warning', () => {
  const text = stderrOf(true, (terminal) => {
    terminal.progress('one')
    terminal.progress('longer than the line')
    terminal.warn(['noisy'])
  })
  expect(text).toBe('\r\x1b[Kone\r\x1b[Klonger th…\r\x1b[Kwarning: noisy\n')
})

test("progress never overwrites a job's unfinished line", () => {
  const text = stderrOf(true, (terminal) => {
    terminal.jobOutput('half')
    terminal.progress('one')
  })
  expect(text).toBe('half\n\r\x1b[Kone')
})

test('progress is silent in a pipe', () => {
  expect(stderrOf(false, (terminal) => terminal.progress('one'))).toBe('')
})

test('a table lines up wide characters, escapes controls and shows the unknown as a dash', () => {
  const table = formatTable<[string, string?]>(
    [
      { title: 'name', cell: (row) => row[0] },
      { title: 'n', cell: (row) => row[1], align: 'right' },
    ],
    [['東京', '10'], ['a\nb']],
  )
  expect(table.split('\n')).toEqual(['name   n', '東京  10', 'a\\nb   -'])
})

test("no control character in a user's text reaches the terminal", () => {
  const text = 'red\x1b[31m\x9b2J\r\x07'
  const printed = describeComparison(
    aComparison({
      summary: text,
      job: { name: text, path: text, source: '' },
      runs: [{ variant: text, status: 'ok', stages: [] }],
      findings: [{ code: 'skew', variant: text, message: text }],
    }),
  )
  expect(printed.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u)
  expect(printed).toContain('red\\u001b[31m')
})
