import { formatMs, formatPercent } from '../../model/units.ts'
import { stageCosts } from '../costly-stages.ts'
import { functionInStage } from '../function-in-stage.ts'
import { hasEvidence } from '../run-totals.ts'
import { stageName } from '../stage-figures.ts'
import type { Rule } from './rule.ts'

/** Of the application's task time. */
const STAGE_SHARE = 0.2

export const costlyFunction: Rule = {
  code: 'costly-function',
  title: 'A costly stage runs your own function',
  severity: 'note',
  needs: ['tasks'],
  check(run) {
    // Where setups are counted, the function has been looked into already.
    if (hasEvidence(run, 'setups') || run.profile) return undefined
    return stageCosts(run).flatMap(({ stage, taskMs, share }) => {
      const what = share >= STAGE_SHARE && functionInStage(run, stage, taskMs)
      if (!what) return []
      return {
        message: `Stage ${stageName(stage)} of ${run.variant} has ${formatPercent(share)} of the tasks' time (${formatMs(taskMs)}), and ${what}. A log cannot see inside a function. To find the line, run the program with partscope spark, or record it in your notebook.`,
        evidence: { taskMs, share },
        chart: { row: 'tasks', stage: stage.id },
      }
    })
  },
  fix: {
    typescript: '// partscope compare job.ts',
    pyspark: `# On the command line: partscope spark etl.py
# In a notebook:
import partscope
with partscope.record("etl.partscope"):
    result.write.saveAsTable("scores")`,
    scala: '// partscope spark app.jar --class com.example.Etl',
  },
}
