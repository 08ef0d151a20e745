<script setup lang="ts">
// One chart for each variant, all on one axis.
import { computed, watch } from 'vue'
import type { Run } from '../../../engine/model/run.ts'
import type { Chart, Frame, LegendEntry } from '../charts/chart.ts'
import { WHOLE } from '../charts/zoom.ts'
import type { Mark } from '../findings/mark.ts'
import MarkNote from '../findings/MarkNote.vue'
import ChartLegend from './ChartLegend.vue'
import LinkedChart from './LinkedChart.vue'
import SaveChart from './SaveChart.vue'
import type { SharedAxis } from './shared-axis.ts'
import { theme } from './system-theme.ts'
import VariantTag from './VariantTag.vue'
import ZoomControls from './ZoomControls.vue'
import { vExplain } from '../help/explain.ts'
import { meaningOf } from '../help/terms.ts'

const props = defineProps<{
  kind: Mark['row']
  mark?: Mark
  title: string
  note: string
  height: number
  plotPx: number
  axis: SharedAxis
  legend: LegendEntry[]
  runs: Run[]
  colours: string[]
  timeScale: Frame['timeScale']
  /** The slot below the charts has something to show. */
  hasMore?: boolean
  draw: (run: Run, frame: Frame) => Chart
}>()
defineEmits<{ back: [] }>()

// The marked place may lie outside the zoom.
watch(
  () => props.mark,
  (mark) => mark?.row === props.kind && props.axis.zoomTo(WHOLE),
)

function chartOf(index: number, plotPx: number): Chart {
  const { runs, colours, timeScale, draw, axis } = props
  return draw(runs[index], {
    runs,
    timeScale,
    plotPx,
    theme: theme.value,
    zoom: axis.zoom,
    colour: colours[index],
  })
}

const charts = computed(() => props.runs.map((_, index) => chartOf(index, props.plotPx)))
const isDrawn = computed(() => charts.value.some((chart) => 'option' in chart))
const reasons = computed(() => [
  ...new Set(charts.value.flatMap((chart) => ('absent' in chart ? chart.absent : []))),
])
const isOneLine = computed(
  () => !isDrawn.value && reasons.value.length === 1 && !props.hasMore && props.mark?.row !== props.kind,
)
</script>

<template>
  <section class="unbroken" :aria-label="title">
    <header>
      <h3 v-explain="meaningOf(title)">{{ title }}</h3>
      <template v-if="isDrawn">
        <p v-explain="meaningOf(note)" class="faint note">{{ note }}</p>
        <ChartLegend :entries="legend" :colours="colours" />
        <div class="controls screen-only">
          <slot />
          <ZoomControls :axis="axis" :row="kind === 'tasks' ? undefined : title" />
        </div>
      </template>
      <p v-else-if="isOneLine" class="faint">{{ reasons[0] }}</p>
    </header>
    <div v-if="!isOneLine" class="variant-columns charts">
      <figure v-for="(chart, index) in charts" :key="index">
        <VariantTag :name="runs[index].variant" :colour="colours[index]" />
        <LinkedChart
          v-if="'option' in chart"
          :chart="chart"
          :run="runs[index]"
          :axis="axis"
          :label="`${title} of ${runs[index].variant}`"
          :height="height"
        >
          <SaveChart
            :title="`${title} of ${runs[index].variant}`"
            :note="note"
            :legend="legend"
            :colour="colours[index]"
            :draw="(plotPx) => chartOf(index, plotPx)"
          />
        </LinkedChart>
        <p v-else :class="['faint', { absent: isDrawn }]">{{ chart.absent }}</p>
        <slot name="below" :run="runs[index]" :colour="colours[index]" />
        <MarkNote
          v-if="mark?.row === kind && mark.variant === runs[index].variant"
          :label="mark.label"
          @back="$emit('back')"
        />
      </figure>
    </div>
  </section>
</template>

<style scoped>
section {
  container-type: inline-size;
  isolation: isolate;
  padding: 8px 0;
  border-top: 1px solid var(--rule);
}
section:hover,
section:focus-within {
  /* A tooltip may reach over the next row, but stays under the variants' names. */
  position: relative;
  z-index: 1;
}
header {
  display: grid;
  grid-template-columns: auto 1fr auto auto;
  align-items: center;
  gap: 2px 12px;
  margin-bottom: 4px;
}
h3 {
  font-size: 14px;
}
.controls {
  display: flex;
  gap: 8px;
}
@container (width < 1120px) {
  header {
    grid-template-columns: auto 1fr auto;
  }
  header > ul {
    grid-area: 2 / 1 / 3 / 3;
  }
  .note {
    grid-column: 2 / -1;
  }
}
figure {
  position: relative;
  display: flex;
  flex-direction: column;
  /* Clear of the variants' names, which stick to the top. */
  scroll-margin-top: 110px;
}
.absent {
  display: grid;
  place-items: center;
  flex: 1;
  padding: 12px;
  border: 1px dashed var(--edge);
  border-radius: 6px;
  text-align: center;
}
</style>
