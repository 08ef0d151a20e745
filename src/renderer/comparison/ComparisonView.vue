<script setup lang="ts">
import { computed, nextTick, onBeforeUnmount, onMounted, ref, shallowRef, useTemplateRef } from 'vue'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Finding } from '../../../engine/model/finding.ts'
import { variantColours } from '../charts/palette.ts'
import FindingList from '../findings/FindingList.vue'
import { markOf, type Mark } from '../findings/mark.ts'
import OutputDifference from '../findings/OutputDifference.vue'
import { planLeads } from '../plan/labels.ts'
import PlanRow from '../plan/PlanRow.vue'
import QueryRow from '../spark/QueryRow.vue'
import StageList from '../spark/StageList.vue'
import ProjectionPanel from '../sweep/ProjectionPanel.vue'
import SweepView from '../sweep/SweepView.vue'
import ChartRows from './ChartRows.vue'
import { columnCount } from './columns.ts'
import RunFigures from './RunFigures.vue'
import SourceListing from './SourceListing.vue'
import VerdictHeader from './VerdictHeader.vue'
import { badgesOf, machineLine } from './wording.ts'

const props = defineProps<{ comparison: Comparison }>()
const colours = computed(() => variantColours(props.comparison.runs.map((run) => run.variant)))
const isOnSpark = computed(() => props.comparison.runs.every(({ spark }) => spark))
/** A short plan is the lesson, and leads. A long one would push the charts out of sight. */
const areQueriesFirst = computed(() => {
  const sizes = props.comparison.runs.map(({ spark }) => spark?.sqlPlans.at(-1)?.nodes.length ?? 0)
  return sizes.length > 1 && sizes.some(Boolean) && sizes.every((size) => size <= 12)
})
const isPlanFirst = computed(() => !isOnSpark.value && planLeads(props.comparison.runs))

const article = useTemplateRef('article')
const widthPx = ref(Infinity)
const columns = computed(() => columnCount(props.comparison.runs.length, widthPx.value))
const isWrapped = computed(() => columns.value < props.comparison.runs.length)
// Wrapping changes the observed height, which inside the observer's own callback is reported as an error.
const resizes = new ResizeObserver(([{ contentRect }]) =>
  requestAnimationFrame(() => (widthPx.value = contentRect.width || widthPx.value)),
)
onMounted(() => {
  widthPx.value = article.value!.firstElementChild!.clientWidth || Infinity
  resizes.observe(article.value!)
})
onBeforeUnmount(() => resizes.disconnect())

const mark = shallowRef<Mark>()

function colourOf(name: string): string | undefined {
  return colours.value[props.comparison.runs.findIndex(({ variant }) => variant === name)]
}

async function show(finding: Finding): Promise<void> {
  mark.value = markOf(finding, props.comparison.runs)
  await nextTick()
  const note = article.value!.querySelector<HTMLElement>('.mark-note')
  // A plan can be taller than the window, so it is the step that must come into view.
  const place = article.value!.querySelector('.step[aria-current=true]') ?? note?.parentElement
  place?.scrollIntoView({ block: mark.value?.row === 'sweep' ? 'start' : 'center' })
  note?.focus({ preventScroll: true })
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
    <OutputDifference
      v-for="(verdict, index) in comparison.verdicts"
      :key="index"
      :verdict="verdict"
      :colour-of="colourOf"
    />
    <FindingList
      v-if="comparison.findings.length > 0"
      :findings="comparison.findings"
      :colour-of="colourOf"
      @show="show"
    />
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
      <div class="variant-columns names">
        <div v-for="(run, index) in comparison.runs" :key="index">
          <div class="name" :style="{ borderColor: colours[index] }">
            <h2 class="clipped" :title="run.variant">{{ run.variant }}</h2>
            <p class="badges">
              <span
                v-for="badge in badgesOf(run, comparison.verdicts)"
                :key="badge.text"
                :class="['badge', badge.tone ?? 'plain']"
              >
                {{ badge.text }}
              </span>
            </p>
          </div>
          <RunFigures v-if="isWrapped" :run="run" :runs="comparison.runs" :verdicts="comparison.verdicts" />
        </div>
      </div>
      <div v-if="!isWrapped" class="variant-columns">
        <RunFigures
          v-for="(run, index) in comparison.runs"
          :key="index"
          :run="run"
          :runs="comparison.runs"
          :verdicts="comparison.verdicts"
        />
      </div>
      <PlanRow
        v-if="isPlanFirst"
        :runs="comparison.runs"
        :colours="colours"
        :mark="mark"
        @back="backToFindings"
      />
      <QueryRow v-if="areQueriesFirst" :runs="comparison.runs" :colours="colours" />
      <ChartRows :comparison="comparison" :colours="colours" :mark="mark" @back="backToFindings" />
      <template v-if="isOnSpark">
        <StageList :comparison="comparison" :colours="colours" />
        <QueryRow v-if="!areQueriesFirst" :runs="comparison.runs" :colours="colours" />
      </template>
      <PlanRow
        v-else-if="!isPlanFirst"
        :runs="comparison.runs"
        :colours="colours"
        :mark="mark"
        @back="backToFindings"
      />
    </div>
    <ProjectionPanel
      v-if="comparison.settings && !isOnSpark"
      :comparison="comparison"
      :settings="comparison.settings"
      :colours="colours"
    />
    <footer>
      <p class="faint">
        Drag across a chart to zoom its row; double-click to zoom out. {{ machineLine(comparison) }}
        <template v-if="!isOnSpark"
          >Counts, output and the shape of memory use carry over to Spark; times on threads do not.</template
        >
      </p>
      <details
        v-for="({ name, source }, index) in comparison.job ? [comparison.job] : comparison.scripts"
        :key="index"
      >
        <summary>{{ name }}, as it was run</summary>
        <SourceListing :source="source" />
      </details>
    </footer>
  </article>
</template>

<style scoped>
.comparison {
  padding: 16px 24px 24px;
}
.names {
  position: sticky;
  z-index: 2;
  top: 0;
  margin-top: 8px;
  background: var(--surface);
}
.wrapped .names {
  position: static;
}
.comparison:not(.wrapped) .name {
  height: 100%;
}
.name {
  display: flex;
  flex-wrap: wrap;
  container-type: inline-size;
  align-content: start;
  align-items: center;
  gap: 2px 6px;
  padding: 8px 0 5px;
  border-bottom: 3px solid;
}
h2 {
  margin-right: auto;
  font: 600 14px/20px var(--mono);
}
.badges {
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
}
@container (width < 310px) {
  .badges {
    width: 100%;
  }
}
@container (width < 200px) {
  h2 {
    font-size: 13px;
  }
  p > .badge {
    padding: 1px 5px;
    font-size: 11px;
  }
}
.badge {
  padding: 1px 8px;
  border-radius: 9px;
  font-size: 11.5px;
  white-space: nowrap;
}
.plain {
  background: var(--hover);
  color: var(--faint);
}
footer {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  padding-top: 12px;
  border-top: 1px solid var(--rule);
}
summary {
  margin-bottom: 6px;
}
</style>
