// The pages that are made from the code. `npm test -- test/docs -u` writes them again.
import { expect, test } from 'vitest'
import { jobEvidence } from '../../engine/analysis/evidence.ts'
import { ALL_ADVICE } from '../../engine/analysis/findings/list.ts'
import { INSPECTED as ON_SPARK } from '../../engine/backends/spark/assemble-run.ts'
import { UNSEEN } from '../../engine/backends/spark/jvm/jvm-run.ts'
import { INSPECTED as ON_THREADS } from '../../engine/backends/threads/assemble-run.ts'
import { programEvidence } from '../../engine/recordings/program/unreported.ts'
import { TERMS, VARIANTS } from '../../src/renderer/help/terms.ts'

const table = (head: string[], rows: string[][]) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('')

test('the table of findings by backend follows the rules', async () => {
  const ofJob = (kinds) => [...jobEvidence(kinds, true, true).evidence!, 'sweep']
  const onJvm = (kinds: string[]) => kinds.filter((kind) => !(kind in UNSEEN))
  const ofProgram = programEvidence([], 0, true, {} as never).evidence!
  const sources: Record<string, string[]> = {
    'TypeScript job': ofJob(ON_THREADS),
    'Python job': [...ofJob(ON_SPARK), 'grouping'],
    'JVM job': onJvm(ofJob(ON_SPARK)),
    'PySpark program or recording': ofProgram,
    'JVM program': onJvm(ofProgram),
    'event log': ['tasks'],
  }
  const rows = ALL_ADVICE.map(({ code, needs }) => [
    `\`${code}\``,
    ...Object.values(sources).map((kinds) => (needs.every((kind) => kinds.includes(kind)) ? 'yes' : 'no')),
  ])
  await expect(`# Which finding works where

This table says whether a source has the evidence that a [finding](findings.md) needs. A single run can lack more, and
its result then lists that under "Not checked". A program can also raise \`not-repeatable\` when it runs with \`--repeats\`.

${table(['finding', ...Object.keys(sources)], rows)}`).toMatchFileSnapshot(
    '../../docs/reference/findings-by-backend.md',
  )
})

test("the glossary has the window's explanations", async () => {
  const variants = Object.entries(VARIANTS).map(([name, text]) => [`\`${name}\``, text])
  await expect(
    `# Glossary\n\n${table(['term', 'meaning'], Object.entries(TERMS))}\n## Variants\n\n${table(['variant', 'what it does'], variants)}`,
  ).toMatchFileSnapshot('../../docs/reference/glossary.md')
})
