<script setup lang="ts">
import { computed, ref } from 'vue'
import { isApplication } from '../../../engine/analysis/run-totals.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Run, Task } from '../../../engine/model/run.ts'
import { JOB_SETUP } from '../../../engine/model/job-outline.ts'
import { MB } from '../../../engine/model/units.ts'
import type { Frame } from '../charts/chart.ts'
import { heapChart, heapLegend } from '../charts/heap.ts'
import { orderingChart, orderingLegend, type OrderKind } from '../charts/ordering.ts'
import { setupsChart, setupsLegend } from '../charts/setups.ts'
import { passEndMs, type LaneKind } from '../charts/task-bars.ts'
import { taskIndex } from '../charts/task-index.ts'
import { tasksChart, tasksLegend } from '../charts/tasks.ts'
import { narrowed, WHOLE } from '../charts/zoom.ts'
import type { Mark } from '../findings/mark.ts'
import SiteBars from '../source/SiteBars.vue'
import StageTable from '../spark/StageTable.vue'
import ChartRow from './ChartRow.vue'
import ChoiceSwitch from './ChoiceSwitch.vue'
import { isPrinting } from './printing.ts'
import { sharedAxis } from './shared-axis.ts'
import { theme } from './system-theme.ts'

const props = defineProps<{ comparison: Comparison; colours: string[]; plotPx: number; mark?: Mark }>()
const emit = defineEmits<{ back: [] }>()

const TIME_SCALES = { shared: 'Shared time', own: 'Own time' }
const ORDER_NOTES = {
  collected: 'Inspection pass · what collect() returns, coloured by partition',
  arrival: 'Inspection pass · what foreach and side effects see, coloured by partition',
}

const timeScale = ref<Frame['timeScale']>('shared')
// With a lane for each partition, a cheap stage of many tasks would dwarf a costly one of few.
const lanes = ref<LaneKind>(
  props.comparison.runs.some(({ spark, stages }) => spark && !spark.source && stages.length > 2)
    ? 'worker'
    : 'partition',
)
const order = ref<OrderKind>('collected')
// Tasks and setups are of one pass, and so on one clock. The heap is of another, unless there was only one.
const axes = { pass: sharedAxis(), inspection: sharedAxis(), input: sharedAxis() }

const runs = computed(() => props.comparison.runs)
const isOnSpark = computed(() => runs.value.every(({ spark }) => spark))
const isPython = computed(() => runs.value.some(({ python }) => python) && isOnSpark.value)
const areApplications = computed(() => runs.value.every(isApplication))
const isTall = computed(
  () => isOnSpark.value && !isPrinting.value && runs.value.some((run) => taskIndex(run).partitions > 12),
)

const hasSetupSites = ({ sites = [] }: Run): boolean =>
  sites.some(({ kind, call }) => kind === 'setup' && call !== JOB_SETUP)

function noteOf(ofPasses: string, ofApplications = ''): string {
  if (areApplications.value) return ofApplications
  return runs.value.some(isApplication) ? `${ofPasses} · of a script or log, its one run` : ofPasses
}

const row = computed(() => ({
  runs: runs.value,
  colours: props.colours,
  timeScale: timeScale.value,
  plotPx: props.plotPx,
  mark: props.mark,
  onBack: () => emit('back'),
}))
const limitBytes = computed(() => {
  const limitMb = props.comparison.settings?.heapLimitMb
  return limitMb === undefined ? undefined : limitMb * MB
})

function zoomToTask(run: Run, { startMs, endMs }: Pick<Task, 'startMs' | 'endMs'>): void {
  const wholeMs = Math.max(...(timeScale.value === 'shared' ? runs.value : [run]).map(passEndMs)) || 1
  const marginMs = (endMs - startMs) / 2
  axes.pass.zoomTo(narrowed(WHOLE, [(startMs - marginMs) / wholeMs, (endMs + marginMs) / wholeMs]))
}

defineExpose({ zoomToTask })
</script>

<template>
  <ChartRow
    v-bind="row"
    kind="tasks"
    :axis="axes.pass"
    title="Tasks"
    :note="noteOf('Timed pass nearest the median · phases are totals', 'Every attempt of every task')"
    :height="isTall ? 280 : 164"
    :legend="tasksLegend(runs, theme, lanes)"
    :draw="(run, frame) => tasksChart(run, frame, lanes, mark?.variant === run.variant ? mark : undefined)"
  >
    <ChoiceSwitch v-model="lanes" label="Lanes" :choices="{ partition: 'Partitions', worker: 'Workers' }" />
    <ChoiceSwitch v-model="timeScale" label="Time scale" :choices="TIME_SCALES" />
  </ChartRow>
  <section
    v-if="areApplications && runs.some(({ stages }) => stages.length > 1)"
    class="spark-row unbroken"
    aria-label="Costliest stages"
  >
    <header>
      <h3>Costliest stages</h3>
      <p class="faint screen-only">Click a stage to zoom the timeline to it, or a heading to sort</p>
    </header>
    <div class="variant-columns">
      <StageTable
        v-for="(run, index) in runs"
        :key="index"
        :run="run"
        :is-narrow="runs.length > 1"
        @show="({ spark }) => spark && zoomToTask(run, spark)"
      />
    </div>
  </section>
  <ChartRow
    v-bind="row"
    kind="setups"
    :axis="axes.pass"
    title="Setups"
    :note="noteOf('Timed pass nearest the median')"
    :height="176"
    :legend="setupsLegend(runs, theme)"
    :draw="setupsChart"
    :has-more="runs.some(hasSetupSites)"
  >
    <template #below="{ run, colour }">
      <SiteBars v-if="hasSetupSites(run)" :run="run" :runs="runs" :colour="colour" />
    </template>
    <ChoiceSwitch v-model="timeScale" label="Time scale" :choices="TIME_SCALES" />
  </ChartRow>
  <ChartRow
    v-bind="row"
    kind="heap"
    :axis="areApplications ? axes.pass : axes.inspection"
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
    :axis="axes.input"
    title="Ordering"
    :note="noteOf(ORDER_NOTES[order])"
    :height="180"
    :legend="orderingLegend(runs)"
    :draw="(run, frame) => orderingChart(run, frame, order)"
  >
    <ChoiceSwitch v-model="order" label="Order" :choices="{ collected: 'Collected', arrival: 'Arrival' }" />
  </ChartRow>
</template>
