<script setup lang="ts">
import { computed } from 'vue'
import { clockOf } from '../../../engine/analysis/verdict.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { variantColours } from '../charts/palette.ts'
import { formatMoment } from '../comparison/wording.ts'
import { sourceDiffs } from './source-diff.ts'

const SIGNS = { same: '', gap: '', added: '+', removed: '−' }
/** A longer diff starts folded, so that the verdict stays in sight. */
const MAX_UNFOLDED = 12

const props = defineProps<{ comparison: Comparison }>()
const colours = computed(() => variantColours(props.comparison.runs.map(({ variant }) => variant)))
const diffs = computed(() => sourceDiffs(props.comparison))
const isOneSource = computed(
  () => diffs.value.length === 0 && props.comparison.origins?.every(({ job }) => job),
)
</script>

<template>
  <section v-if="comparison.origins" class="origins" aria-label="Where the runs came from">
    <ul>
      <li v-for="({ job, dataset, createdAt }, at) in comparison.origins" :key="at">
        <code
          ><span class="swatch" :style="{ background: colours[at] }" />{{ comparison.runs[at].variant }}</code
        >
        <span class="faint">{{
          [
            job?.name ?? comparison.runs[at].spark?.log,
            dataset?.name,
            clockOf(comparison.runs[at]),
            formatMoment(createdAt),
          ]
            .filter(Boolean)
            .join(' · ')
        }}</span>
      </li>
    </ul>
    <p v-if="isOneSource" class="faint">The source is the same in all of them.</p>
    <details
      v-for="({ baseline, variants, lines }, index) in diffs"
      :key="index"
      :open="diffs.length === 1 && (lines?.length ?? 0) <= MAX_UNFOLDED"
    >
      <summary>Source changes from {{ baseline }} to {{ variants.join(' and ') }}</summary>
      <div v-if="lines" class="diff" tabindex="0" role="region" :aria-label="`Source diff of ${variants[0]}`">
        <div
          v-for="(line, at) in lines"
          :key="at"
          :class="['line', { good: line.kind === 'added', danger: line.kind === 'removed' }]"
        >
          <span class="number">{{ line.before }}</span>
          <span class="number">{{ line.after }}</span>
          <span class="number">{{ SIGNS[line.kind] }}</span>
          <code>{{ line.text }}</code>
        </div>
      </div>
      <p v-else class="faint">The sources differ too much to show line by line.</p>
    </details>
  </section>
</template>

<style scoped>
.origins {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  overflow-wrap: anywhere;
}
ul {
  display: grid;
  grid-template-columns: fit-content(45%) minmax(0, 1fr);
  gap: 0 14px;
}
li {
  display: grid;
  grid-column: 1 / -1;
  grid-template-columns: subgrid;
  align-items: baseline;
}
.swatch {
  display: inline-block;
  margin-right: 6px;
}
.diff {
  max-height: 280px;
  margin-top: 6px;
  overflow-y: auto;
  border: 1px solid var(--rule);
  border-radius: 6px;
  background: var(--surface);
}
.line {
  display: grid;
  grid-template-columns: 36px 36px 20px minmax(0, 1fr);
}
.line code {
  padding: 0 8px;
  white-space: pre-wrap;
  tab-size: 2;
}
.number {
  color: var(--faint);
  font: 12px/1.55 var(--mono);
  text-align: right;
  user-select: none;
}
</style>
