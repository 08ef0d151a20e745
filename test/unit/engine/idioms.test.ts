import { expect, test } from 'vitest'
import { analyse } from '../../../engine/analysis/analyse.ts'
import { withSession } from '../../../engine/commands/compare.ts'
import { variantAt } from '../../../engine/measuring/measure.ts'
import { seeded } from '../../../resources/examples/seeded.ts'
import { job } from '../../support/jobs.ts'
import { withLongTests } from '../../support/long.ts'
import { HEAD, MISTAKES, variantOf } from './idioms.ts'

const JOBS = withLongTests ? 5000 : 300
/** Jobs share a file, as its variants, so that it is compiled once. */
const JOBS_IN_A_FILE = 25

test.for(Array.from({ length: JOBS / JOBS_IN_A_FILE }, (_, seed) => seed + 1))(
  'correct idioms raise nothing, and one mistake raises its finding at its line (seed %i)',
  async (seed) => {
    const below = seeded(seed)
    let source = `${HEAD}\nexport const variants = {\n`
    const cases = Array.from({ length: JOBS_IN_A_FILE }, (_, index) => {
      const mistake = index % 2 === 0 ? undefined : MISTAKES[below(MISTAKES.length)]
      const text = variantOf(below, mistake)
      const line = (source + text.split('//!')[0]).split('\n').length
      source += `v${index}: ${text},\n`
      return { text, expected: mistake ? [`${mistake} job.ts:${line}`] : [] }
    })
    const it = job(`${source}}`)
    await withSession(
      { job: it.path('job.ts'), partitions: 2, workers: 1 },
      it.runtime,
      {},
      async (session) => {
        const setting = await session.at()
        for (const [index, { text, expected }] of cases.entries()) {
          // All of this evidence comes from the inspection pass. Its times are the probes', so findings on time are left out.
          const variant = variantAt(index, session, setting, {})
          await variant.run('inspection')
          const { runs, findings } = analyse([variant.toRun()], { settings: setting.settings })
          const raised = findings
            .filter(({ code }) => code !== 'gc-pressure')
            .map(({ code, place }) => `${code} ${place}`)
          expect.soft([runs[0].error, raised], text).toEqual([undefined, expected])
        }
      },
    )
  },
)
