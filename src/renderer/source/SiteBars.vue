<script setup lang="ts">
// A run's setups by the line that made them, on one scale for all the runs.
import { computed } from 'vue'
import type { Run } from '../../../engine/model/run.ts'
import type { Site } from '../../../engine/model/site.ts'
import { formatCount, formatMs } from '../../../engine/model/units.ts'
import { describeCalls } from './source-rows.ts'

const MAX_SITES = 8

const props = defineProps<{ run: Run; runs: Run[]; colour: string }>()
const setupsOf = ({ sites = [] }: Run): Site[] =>
  sites.filter(({ kind }) => kind === 'setup').slice(0, MAX_SITES)
const most = computed(() => Math.max(1, ...props.runs.flatMap(setupsOf).map(({ calls }) => calls)))
const figures = (site: Site): string =>
  [
    describeCalls(site),
    site.closed !== undefined && `${formatCount(site.closed)} closed`,
    formatMs(site.ms),
    site.failedCalls && `${formatCount(site.failedCalls)} more in failed attempts`,
  ]
    .filter(Boolean)
    .join(' · ')
</script>

<template>
  <ul v-if="setupsOf(run).length > 0" :aria-label="`Setups of ${run.variant}, by site`">
    <li v-for="(site, index) in setupsOf(run)" :key="index">
      <code>{{ site.place }} {{ site.call }}</code>
      <span class="faint">{{ figures(site) }}</span>
      <i :style="{ width: `${(100 * site.calls) / most}%`, background: colour }" />
    </li>
  </ul>
</template>

<style scoped>
li {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  gap: 0 10px;
  margin: 4px 0;
  overflow-wrap: anywhere;
}
span {
  flex: 1 0 100%;
}
i {
  min-width: 2px;
  height: 6px;
  border-radius: 2px;
}
</style>
