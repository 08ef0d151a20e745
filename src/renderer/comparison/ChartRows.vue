<script setup lang="ts">
import { computed, ref } from 'vue'
import { isApplication } from '../../../engine/analysis/run-totals.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { MB } from '../../../engine/model/units.ts'
import type { Frame } from '../charts/chart.ts'
import { heapChart, heapLegend } from '../charts/heap.ts'
import { orderingChart, orderingLegend, type OrderKind } from '../charts/ordering.ts'
import { setupsChart, setupsLegend } from '../charts/setups.ts'
import type { LaneKind } from '../charts/task-bars.ts'
import { tasksChart, tasksLegend } from '../charts/tasks.ts'
import type { Mark } from '../findings/mark.ts'
import ChartRow from './ChartRow.vue'
import ChoiceSwitch from './ChoiceSwitch.vue'
import { theme } from './system-theme.ts'

const props = defineProps<{ comparison: Comparison; colours: string[]; mark?: Mark }>()
const emit = defineEmits<{ back: [] }>()

const TIME_SCALES = { shared: 'Shared time', own: 'Own time' }
const ORDER_NOTES = {
  collected: 'Inspection pass · what collect() returns, coloured by partition',
  arrival: 'Inspection pass · what foreach and side effects see, coloured by partition',
}

const timeScale = ref<Frame['timeScale']>('shared')
const lanes = ref<LaneKind>('partition')
const order = ref<OrderKind>('collected')

const runs = computed(() => props.comparison.runs)
const isOnSpark = computed(() => runs.value.every(({ spark }) => spark))
const isPython = computed(() => runs.value.every(({ python }) => python))
const noteOf = (ofPasses: string, ofApplications = ''): string =>
  runs.value.every(isApplication) ? ofApplications : ofPasses
const row = computed(() => ({
  runs: runs.value,
  colours: props.colours,
  timeScale: timeScale.value,
  mark: props.mark,
  onBack: () => emit('back'),
}))
const limitBytes = computed(() => {
  const limitMb = props.comparison.settings?.heapLimitMb
  return limitMb === undefined ? undefined : limitMb * MB
})
</script>

<template>
  <ChartRow
    v-bind="row"
    kind="tasks"
    title="Tasks"
    :note="noteOf('Timed pass nearest the median · phases are totals', 'Every attempt of every task')"
    :height="isOnSpark ? 280 : 164"
    :legend="tasksLegend(runs, theme, lanes)"
    :draw="(run, frame) => tasksChart(run, frame, lanes, mark?.variant === run.variant ? mark : undefined)"
  >
    <ChoiceSwitch v-model="lanes" label="Lanes" :choices="{ partition: 'Partitions', worker: 'Workers' }" />
    <ChoiceSwitch v-model="timeScale" label="Time scale" :choices="TIME_SCALES" />
  </ChartRow>
  <ChartRow
    v-bind="row"
    kind="setups"
    title="Setups"
    :note="noteOf('Timed pass nearest the median')"
    :height="176"
    :legend="setupsLegend(runs, theme)"
    :draw="setupsChart"
  >
    <ChoiceSwitch v-model="timeScale" label="Time scale" :choices="TIME_SCALES" />
  </ChartRow>
  <ChartRow
    v-bind="row"
    kind="heap"
    :title="isPython ? 'Python memory' : 'Heap'"
    :note="noteOf('Inspection pass · growth of each worker')"
    :height="170"
    :legend="heapLegend(runs, theme)"
    :draw="(run, frame) => heapChart(run, frame, limitBytes)"
  >
    <ChoiceSwitch v-model="timeScale" label="Time scale" :choices="TIME_SCALES" />
  </ChartRow>
  <ChartRow
    v-bind="row"
    kind="ordering"
    title="Ordering"
    :note="noteOf(ORDER_NOTES[order])"
    :height="180"
    :legend="orderingLegend(runs)"
    :draw="(run, frame) => orderingChart(run, frame, order)"
  >
    <ChoiceSwitch v-model="order" label="Order" :choices="{ collected: 'Collected', arrival: 'Arrival' }" />
  </ChartRow>
</template>
