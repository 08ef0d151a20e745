<script setup lang="ts">
import { computed, onMounted, useTemplateRef } from 'vue'
import { countOf } from '../../../engine/model/units.ts'
import type { Trend } from '../../workbench/history/api.ts'
import { PLOT_INSET } from '../charts/chart.ts'
import { variantColours } from '../charts/palette.ts'
import ChartCanvas from '../comparison/ChartCanvas.vue'
import { theme } from '../comparison/system-theme.ts'
import { formatMoment } from '../comparison/wording.ts'
import { useHistory } from '../stores/history.ts'
import { figureOf, type Measure, MEASURES, pointAt, trendChart, variantsOf } from './trend-chart.ts'

const props = defineProps<{ trend: Trend }>()
defineEmits<{ close: [] }>()
const history = useHistory()
const measures = Object.keys(MEASURES) as Measure[]
const variants = computed(() => variantsOf(props.trend.points))
const charts = computed(() => measures.map((measure) => trendChart(props.trend.points, measure, theme.value)))
const back = useTemplateRef('back')
onMounted(() => back.value!.focus())

function openAt({ clientX, currentTarget }: MouseEvent): void {
  const { left, width } = (currentTarget as HTMLElement).getBoundingClientRect()
  const place = (clientX - left - PLOT_INSET.left) / (width - PLOT_INSET.left - PLOT_INSET.right)
  void history.open(pointAt(props.trend.points, place).id)
}
</script>

<template>
  <section class="trend" aria-label="Trend" @keydown.esc="$emit('close')">
    <header>
      <button ref="back" class="button" @click="$emit('close')">Back to the list</button>
      <h1 class="clipped">{{ trend.job }} over time</h1>
    </header>
    <p class="faint">
      {{ trend.hasMore ? 'The latest ' : '' }}{{ countOf(trend.points.length, 'comparison') }}, oldest on the
      left.
      <template v-if="trend.points.length === 1">Run the job again to see how it moves.</template>
      <template v-else
        >A dashed line marks a change of source, data, settings or machine. Click a point to open
        it.</template
      >
    </p>
    <ul class="legend" aria-label="Variants">
      <li v-for="(colour, index) in variantColours(variants)" :key="index">
        <span class="swatch" :style="{ background: colour }" /><code>{{ variants[index] }}</code>
      </li>
    </ul>
    <template v-for="(chart, index) in charts" :key="index">
      <p v-if="'absent' in chart" class="callout faint">{{ chart.absent }}</p>
      <figure v-else>
        <figcaption>{{ chart.caption }}</figcaption>
        <div class="plot" @click="openAt">
          <ChartCanvas
            class="canvas"
            :option="chart.option"
            :label="`${chart.caption} of each variant over time. The table has the figures.`"
          />
        </div>
      </figure>
    </template>
    <table aria-label="Comparisons, newest first">
      <thead>
        <tr>
          <th>When</th>
          <th>Changed</th>
          <th>Variant</th>
          <th v-for="measure in measures" :key="measure" class="figure">{{ MEASURES[measure].title }}</th>
        </tr>
      </thead>
      <tbody v-for="{ id, createdAt, runs, changes } in trend.points.toReversed()" :key="id">
        <tr v-for="(run, index) in runs" :key="index">
          <template v-if="index === 0">
            <td :rowspan="runs.length">
              <button class="link" @click="history.open(id)">{{ formatMoment(createdAt) }}</button>
            </td>
            <td :rowspan="runs.length" class="words">
              <p v-for="{ what, detail } in changes" :key="what">
                {{ what }} <span class="faint">{{ detail }}</span>
              </p>
            </td>
          </template>
          <td class="words">
            <code>{{ run.variant }}</code>
          </td>
          <td v-for="measure in measures" :key="measure" class="figure">{{ figureOf(run, measure) }}</td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
.trend {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 10px;
  height: 100%;
  padding: 14px 24px 24px;
  overflow-y: auto;
}
header,
.legend,
.legend li {
  display: flex;
  align-items: center;
  gap: 4px 14px;
}
h1 {
  font-size: 17px;
}
.legend {
  flex-wrap: wrap;
  overflow-wrap: anywhere;
}
.legend li {
  gap: 5px;
}
figcaption {
  font-weight: 600;
}
.plot,
.plot :deep(*) {
  cursor: pointer !important;
}
.canvas {
  height: 160px;
}
table {
  border-collapse: collapse;
}
tbody {
  border-top: 1px solid var(--rule);
}
th {
  color: var(--faint);
  font-size: 12px;
  font-weight: 400;
}
th,
td {
  padding: 3px 14px 3px 0;
  text-align: left;
  vertical-align: baseline;
  white-space: nowrap;
}
.words {
  min-width: 130px;
  overflow-wrap: anywhere;
  white-space: normal;
}
.figure {
  padding: 3px 0 3px 14px;
  text-align: right;
}
.link {
  color: var(--text);
}
</style>
