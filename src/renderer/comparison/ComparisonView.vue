<script setup lang="ts">
import { computed, nextTick, onBeforeUnmount, onMounted, provide, ref, shallowRef, useTemplateRef } from 'vue'
import { isApplication, languageOf } from '../../../engine/analysis/run-totals.ts'
import { mainPlanOf } from '../../../engine/analysis/stage-figures.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { isPythonFile } from '../../../engine/model/file-kinds.ts'
import type { Finding } from '../../../engine/model/finding.ts'
import { PLOT_INSET, RESOLUTION } from '../charts/chart.ts'
import { variantColours } from '../charts/palette.ts'
import FindingList from '../findings/FindingList.vue'
import { markOf, type Mark } from '../findings/mark.ts'
import NotChecked from '../findings/NotChecked.vue'
import OutputDifference from '../findings/OutputDifference.vue'
import OutputPreview from '../findings/OutputPreview.vue'
import FixPanel from '../fix/FixPanel.vue'
import { planLeads } from '../plan/labels.ts'
import PlanRow from '../plan/PlanRow.vue'
import ProgramOutputs from '../source/ProgramOutputs.vue'
import SourceSection from '../source/SourceSection.vue'
import QueryRow from '../spark/QueryRow.vue'
import StageList from '../spark/StageList.vue'
import ProjectionPanel from '../sweep/ProjectionPanel.vue'
import SweepView from '../sweep/SweepView.vue'
import { OPEN_TASK, type OpenTask } from '../tasks/open-task.ts'
import TaskDetails from '../tasks/TaskDetails.vue'
import TaskTable from '../tasks/TaskTable.vue'
import ChartRows from './ChartRows.vue'
import { columnCount } from './columns.ts'
import ComparisonFooter from './ComparisonFooter.vue'
import { isPrinting, PAGE_WIDTH_PX } from './printing.ts'
import VariantHeads from './VariantHeads.vue'
import VerdictHeader from './VerdictHeader.vue'

const props = defineProps<{ comparison: Comparison }>()
const colours = computed(() => variantColours(props.comparison.runs.map((run) => run.variant)))
const isOnSpark = computed(() => props.comparison.runs.every(({ spark }) => spark))
const isAnyOnSpark = computed(() => props.comparison.runs.some(({ spark }) => spark))
const hasPrograms = computed(() => props.comparison.runs.some(({ profile }) => profile))
/** The runs that are PySpark scripts, unless the rewrite is on show already. */
const fixable = computed(() => {
  const { runs, scripts, fix } = props.comparison
  return runs.flatMap(({ variant, steps }, at) =>
    !fix && steps && isPythonFile(scripts?.[at]?.path ?? '') ? variant : [],
  )
})
/** A short plan is the lesson, and leads. A long one would push the charts out of sight. */
const areQueriesFirst = computed(() => {
  const sizes = props.comparison.runs.map((run) => mainPlanOf(run)?.nodes.length ?? 0)
  return !hasPrograms.value && sizes.length > 1 && sizes.some(Boolean) && sizes.every((size) => size <= 12)
})
const isPlanFirst = computed(() => !isOnSpark.value && planLeads(props.comparison.runs))

const article = useTemplateRef('article')
const rows = useTemplateRef('rows')
const screenWidthPx = ref(Infinity)
const widthPx = computed(() => (isPrinting.value ? PAGE_WIDTH_PX : screenWidthPx.value))
const columns = computed(() => columnCount(props.comparison.runs.length, widthPx.value))
const isWrapped = computed(() => columns.value < props.comparison.runs.length)
// In steps, so that resizing the window does not thin the data afresh at every pixel.
const plotPx = computed(() => {
  const px = widthPx.value / columns.value - PLOT_INSET.left - PLOT_INSET.right
  return Number.isFinite(px) ? Math.max(1, Math.ceil(px / 50)) * 50 : RESOLUTION
})
// Wrapping changes the observed height, which inside the observer's own callback is reported as an error.
const resizes = new ResizeObserver(([{ contentRect }]) =>
  requestAnimationFrame(() => (screenWidthPx.value = contentRect.width || screenWidthPx.value)),
)
onMounted(() => {
  screenWidthPx.value = article.value!.firstElementChild!.clientWidth || Infinity
  resizes.observe(article.value!)
})
onBeforeUnmount(() => resizes.disconnect())

// The table and the projection read every task, and are out of sight at first. So the charts are painted before them.
const isPainted = ref(false)
onMounted(() =>
  requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(() => (isPainted.value = true)))),
)

const mark = shallowRef<Mark>()
const openTask = shallowRef<OpenTask>()
provide(OPEN_TASK, openTask)

function colourOf(name: string): string | undefined {
  return colours.value[props.comparison.runs.findIndex(({ variant }) => variant === name)]
}

async function show(finding: Finding): Promise<void> {
  mark.value = markOf(finding, props.comparison.runs)
  await nextTick()
  const note = article.value!.querySelector<HTMLElement>('.mark-note')
  // A plan can be taller than the window, so it is the step that must come into view.
  const place = article.value!.querySelector(':is(.step, tr)[aria-current=true]') ?? note?.parentElement
  place?.scrollIntoView({ block: mark.value?.row === 'sweep' ? 'start' : 'center' })
  note?.focus({ preventScroll: true })
}

function showOnChart({ run, task }: OpenTask): void {
  rows.value!.zoomToTask(run, task)
  const figures = article.value!.querySelectorAll('section[aria-label=Tasks] figure')
  figures[props.comparison.runs.indexOf(run)].scrollIntoView({ block: 'start' })
}

function backToFindings(): void {
  mark.value = undefined
  article.value!.scrollIntoView()
  article.value!.querySelector<HTMLElement>('.findings')?.focus()
}
</script>

<template>
  <article ref="article" :class="['comparison', { wrapped: isWrapped }]" :style="{ '--columns': columns }">
    <VerdictHeader :comparison="comparison" />
    <FixPanel v-if="comparison.fix" :fix="comparison.fix" />
    <OutputDifference
      v-for="(verdict, index) in comparison.verdicts"
      :key="index"
      :verdict="verdict"
      :colour-of="colourOf"
    />
    <FindingList
      v-if="comparison.findings.length > 0"
      :findings="comparison.findings"
      :first-language="languageOf(comparison.runs)"
      :colour-of="colourOf"
      :fixable="fixable"
      @show="show"
    />
    <NotChecked :comparison="comparison" />
    <SweepView
      v-if="comparison.sweep"
      :comparison="comparison"
      :sweep="comparison.sweep"
      :colours="colours"
      :mark="mark"
      @back="backToFindings"
    />
    <!-- The variants' names stick only as far as their columns reach. -->
    <div>
      <VariantHeads :comparison="comparison" :colours="colours" :is-wrapped="isWrapped" />
      <SourceSection
        v-if="hasPrograms"
        :comparison="comparison"
        :colours="colours"
        :mark="mark"
        @back="backToFindings"
      />
      <PlanRow
        v-if="isPlanFirst"
        :runs="comparison.runs"
        :colours="colours"
        :mark="mark"
        @back="backToFindings"
      />
      <QueryRow v-if="areQueriesFirst" :runs="comparison.runs" :colours="colours" />
      <ChartRows
        ref="rows"
        :comparison="comparison"
        :colours="colours"
        :plot-px="plotPx"
        :mark="mark"
        @back="backToFindings"
      />
      <ProgramOutputs v-if="hasPrograms" :verdicts="comparison.verdicts" />
      <OutputPreview v-else :runs="comparison.runs" :verdicts="comparison.verdicts" :colours="colours" />
      <QueryRow v-if="isAnyOnSpark && !areQueriesFirst" :runs="comparison.runs" :colours="colours" />
      <PlanRow
        v-if="!isOnSpark && !isPlanFirst"
        :runs="comparison.runs"
        :colours="colours"
        :mark="mark"
        @back="backToFindings"
      />
    </div>
    <StageList v-if="isAnyOnSpark" :comparison="comparison" :colours="colours" />
    <template v-if="isPainted || isPrinting">
      <TaskTable :runs="comparison.runs" :colours="colours" />
      <ProjectionPanel
        v-if="comparison.settings && !comparison.runs.some(isApplication)"
        :comparison="comparison"
        :settings="comparison.settings"
        :colours="colours"
      />
    </template>
    <ComparisonFooter :comparison="comparison" />
    <TaskDetails
      v-if="openTask && !isPrinting"
      v-model="openTask"
      :runs="comparison.runs"
      :colours="colours"
      @locate="showOnChart"
    />
  </article>
</template>

<style scoped>
.comparison {
  padding: 16px 24px 24px;
}
.print .comparison {
  padding: 0;
}
</style>
