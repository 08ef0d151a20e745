<script setup lang="ts">
// One program's source, with the time, the calls and the findings of each line beside it.
import { computed, ref, watch } from 'vue'
import { splitPlace } from '../../../engine/analysis/source-lines.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Run } from '../../../engine/model/run.ts'
import { formatMs, formatPercent } from '../../../engine/model/units.ts'
import { SEVERITY_LABELS } from '../findings/groups.ts'
import { describeCalls, filesByWeight, sourceRows } from './source-rows.ts'

const SIGNS = { added: '+', removed: '−' }

const props = defineProps<{ comparison: Comparison; run: Run; colour: string; markedPlace?: string }>()
const files = computed(() => filesByWeight(props.comparison, props.run))
const chosen = ref(files.value.at(0)?.name)
const showsAll = ref(false)
const listing = computed(() => {
  const file = files.value.find(({ name }) => name === chosen.value)
  return file && sourceRows(props.comparison, props.run, file, showsAll.value)
})
watch(
  () => props.markedPlace,
  (place) =>
    (chosen.value =
      files.value.find(({ name }) => name === splitPlace(place ?? '').file)?.name ?? chosen.value),
)
</script>

<template>
  <select v-if="files.length > 1" v-model="chosen" class="field" :aria-label="`File of ${run.variant}`">
    <option v-for="{ name } in files" :key="name" :value="name" :label="name" />
  </select>
  <p v-if="!listing" class="faint">Its source is not at hand.</p>
  <table v-else :aria-label="`Source of ${run.variant}`" :style="{ '--colour': colour }">
    <thead>
      <tr class="faint">
        <th class="time">Time</th>
        <th class="number">Line</th>
        <th>{{ chosen }}</th>
      </tr>
    </thead>
    <tbody>
      <template v-for="row in listing.rows" :key="row.number">
        <tr v-if="row.foldedBefore > 0" class="faint">
          <td colspan="2" />
          <td>⋯</td>
        </tr>
        <tr :class="row.change" :aria-current="row.place === markedPlace || undefined">
          <td
            class="time"
            :style="{ '--share': `${row.share * 100}%` }"
            :title="row.ms ? `${formatPercent(row.share)} of the sampled time` : undefined"
          >
            {{ row.ms ? formatMs(row.ms) : '' }}
          </td>
          <td class="number faint">{{ row.change && SIGNS[row.change] }}{{ row.number }}</td>
          <td>
            <code>{{ row.text }}</code>
            <p v-if="row.sites.length + row.findings.length > 0" class="notes">
              <span
                v-for="(finding, index) in row.findings"
                :key="index"
                :class="finding.severity === 'wrong' ? 'danger' : 'warn'"
              >
                {{ SEVERITY_LABELS[finding.severity ?? 'note'] }}: {{ finding.title }}
              </span>
              <span v-for="(site, index) in row.sites" :key="index">{{ describeCalls(site) }}</span>
            </p>
          </td>
        </tr>
      </template>
    </tbody>
  </table>
  <button v-if="listing?.isFolded" class="link" @click="showsAll = true">Show every line</button>
</template>

<style scoped>
table {
  width: 100%;
  border: 1px solid var(--rule);
  border-spacing: 0;
  border-radius: 5px;
  table-layout: fixed;
}
th,
td {
  padding: 0 6px;
  font-weight: normal;
  text-align: left;
  vertical-align: top;
}
th {
  overflow: hidden;
  background: var(--panel);
}
.time {
  width: 66px;
  font-size: 11.5px;
  text-align: right;
  white-space: nowrap;
}
td.time {
  background: linear-gradient(
    to left,
    color-mix(in srgb, var(--colour) 35%, var(--surface)) var(--share),
    transparent 0
  );
}
.number {
  width: 44px;
  text-align: right;
}
code {
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
.added td:not(.time) {
  background: var(--good-wash);
}
.removed td:not(.time) {
  background: var(--danger-wash);
}
[aria-current] {
  outline: 2px solid var(--focus);
}
.notes {
  display: flex;
  flex-wrap: wrap;
  gap: 3px;
  margin: 1px 0 3px;
}
.notes span {
  padding: 0 7px;
  border: 1px solid var(--edge);
  border-radius: 9px;
  font-size: 11.5px;
}
</style>
