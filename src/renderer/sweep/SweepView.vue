<script setup lang="ts">
import { computed } from 'vue'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Sweep } from '../../../engine/model/sweep.ts'
import { countOf } from '../../../engine/model/units.ts'
import ChartCanvas from '../comparison/ChartCanvas.vue'
import SaveChart from '../comparison/SaveChart.vue'
import { theme } from '../comparison/system-theme.ts'
import type { Mark } from '../findings/mark.ts'
import MarkNote from '../findings/MarkNote.vue'
import { SWEPT_LABELS } from './lists.ts'
import { breakEvenLines } from './projection-table.ts'
import { shownSettingNote, slicesOf } from './slices.ts'
import { MEASURES, sweepChart, type Measure } from './sweep-chart.ts'
import SweepTable from './SweepTable.vue'

const props = defineProps<{ comparison: Comparison; sweep: Sweep; colours: string[]; mark?: Mark }>()
defineEmits<{ back: [] }>()

const rows = computed(() =>
  slicesOf(props.sweep).map((slice) => ({
    slice,
    charts: (Object.keys(MEASURES) as Measure[]).map((measure) => ({
      label: `${MEASURES[measure]} against ${SWEPT_LABELS[slice.key].toLowerCase()}`,
      chart: sweepChart(props.sweep, slice, measure, props.colours, theme.value),
    })),
  })),
)
const legend = computed(() =>
  props.comparison.runs.map(({ variant }, index) => ({
    label: variant,
    colour: props.colours[index],
    mark: 'line' as const,
  })),
)
const swept = computed(() => props.sweep.points.flatMap(({ runs }) => runs))
</script>

<template>
  <section aria-label="Sweep">
    <MarkNote v-if="mark?.row === 'sweep'" :label="`${mark.variant} · ${mark.label}`" @back="$emit('back')" />
    <header>
      <h3>Sweep of {{ countOf(sweep.points.length, 'setting') }}</h3>
      <ul class="faint">
        <li v-for="(run, index) in comparison.runs" :key="index">
          <span class="swatch" :style="{ background: colours[index] }" /><code>{{ run.variant }}</code>
        </li>
        <li>bar: quickest to slowest pass</li>
        <li v-if="sweep.best">◯ best</li>
        <li v-if="swept.some(({ status }) => status === 'failed')">✕ failed</li>
        <li v-if="swept.some(({ status }) => status === 'stopped')">▲ stopped</li>
        <li v-if="swept.some(({ output }) => output === 'different')">◇ different output</li>
      </ul>
    </header>
    <div v-for="{ slice, charts } in rows" :key="slice.key" class="charts unbroken">
      <figure v-for="{ label, chart } in charts" :key="label">
        <template v-if="'option' in chart">
          <figcaption>
            {{ chart.caption }} <span v-if="slice.held" class="faint">with {{ slice.held }}</span>
          </figcaption>
          <!-- These charts do not zoom, so the pointer is held at nothing. -->
          <ChartCanvas
            :option="chart.option"
            :label="label"
            class="canvas"
            :pointer="undefined"
            @update:pointer="() => {}"
          />
          <SaveChart
            class="save"
            :title="label"
            :note="slice.held ? `With ${slice.held}` : ''"
            :legend="legend"
            :draw="() => chart"
          />
        </template>
        <p v-else class="faint absent">{{ chart.absent }}</p>
      </figure>
    </div>
    <p v-for="line in breakEvenLines(comparison.verdicts)" :key="line">{{ line }}</p>
    <SweepTable :sweep="sweep" :colours="colours" />
  </section>
  <p class="callout shown">{{ shownSettingNote(sweep) }}</p>
</template>

<style scoped>
section {
  position: relative;
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  margin-top: 10px;
  scroll-margin-top: 12px;
  padding: 8px 0;
  border-top: 1px solid var(--rule);
  overflow-wrap: anywhere;
}
header,
ul {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  justify-content: space-between;
  gap: 0 12px;
}
h3 {
  font-size: 14px;
}
.swatch {
  display: inline-block;
  margin-right: 4px;
}
.charts {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 10px;
}
figure > .save {
  position: absolute;
  bottom: 0;
}
figure {
  position: relative;
  display: grid;
  grid-template: 1fr auto / minmax(0, 1fr);
}
figcaption {
  font-size: 12px;
  font-weight: 600;
}
figcaption > span {
  font-weight: 400;
}
.canvas {
  height: 190px;
}
.absent {
  display: grid;
  place-items: center;
  padding: 12px;
  border: 1px dashed var(--edge);
  border-radius: 6px;
  text-align: center;
}
.shown {
  margin-top: 6px;
  font-weight: 600;
}
</style>
