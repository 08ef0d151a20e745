<script setup lang="ts">
// What two programs returned and wrote, action by action.
import { describeOutput } from '../../../engine/analysis/program-output.ts'
import type { Verdict } from '../../../engine/model/comparison.ts'
import type { OutputPair, ProgramOutput } from '../../../engine/model/program.ts'
import { countOf } from '../../../engine/model/units.ts'

const MAX_ROWS = 50
const TONES = { identical: 'good', reordered: 'warn', different: 'danger', unknown: '' }

defineProps<{ verdicts: Verdict[] }>()

const describe = (output: ProgramOutput | undefined): string =>
  output
    ? `${describeOutput(output)}${output.records === undefined ? '' : `, ${countOf(output.records, 'record')}`}`
    : 'none'

function outcomeOf({ output, rounding, baseline, variant }: OutputPair): string {
  if (rounding) return 'the same, but for rounding'
  return output === 'unknown'
    ? `not compared: ${variant?.unseen ?? baseline?.unseen ?? 'only one program has it'}`
    : output
}
</script>

<template>
  <section class="spark-row unbroken" aria-label="Output">
    <header>
      <h3>Output</h3>
      <p class="faint">
        {{
          verdicts.some(({ outputs }) => outputs)
            ? 'Hashes of what each action returned or wrote'
            : 'Output is compared when two programs run side by side and finish.'
        }}
      </p>
    </header>
    <template v-for="({ baseline, variant, outputs }, index) in verdicts" :key="index">
      <table v-if="outputs?.length" :aria-label="`Output of ${variant}`">
        <thead>
          <tr>
            <th>{{ baseline }}</th>
            <th>{{ variant }}</th>
            <th>Result</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(pair, at) in outputs.slice(0, MAX_ROWS)" :key="at">
            <td>{{ describe(pair.baseline) }}</td>
            <td>{{ describe(pair.variant) }}</td>
            <td :class="TONES[pair.output]">{{ outcomeOf(pair) }}</td>
          </tr>
        </tbody>
      </table>
    </template>
  </section>
</template>

<style scoped src="../sweep/figure-table.css" />
<style scoped>
table td {
  white-space: normal;
}
</style>
