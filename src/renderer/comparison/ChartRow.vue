<script setup lang="ts">
// One chart for each variant. The row holds the zoom and the pointer's place, so its charts share them.
import { computed, ref, shallowRef, watch } from 'vue'
import type { Run } from '../../../engine/model/run.ts'
import type { Chart, Frame, LegendEntry, Span } from '../charts/chart.ts'
import type { Mark } from '../findings/mark.ts'
import MarkNote from '../findings/MarkNote.vue'
import ChartCanvas from './ChartCanvas.vue'
import ChartLegend from './ChartLegend.vue'
import { theme } from './system-theme.ts'
import VariantTag from './VariantTag.vue'

const WHOLE: Span = [0, 1]
const LEAST_ZOOM = 1e-7

const props = defineProps<{
  kind: Mark['row']
  mark?: Mark
  title: string
  note: string
  height: number
  legend: LegendEntry[]
  runs: Run[]
  colours: string[]
  timeScale: Frame['timeScale']
  draw: (run: Run, frame: Frame) => Chart
}>()
defineEmits<{ back: [] }>()

const zoom = shallowRef(WHOLE)
const pointer = ref<Span>()

// The marked place may lie outside the zoom.
watch(
  () => props.mark,
  (mark) => mark?.row === props.kind && (zoom.value = WHOLE),
)

const charts = computed(() => {
  const { runs, colours, timeScale, draw } = props
  const frame = { runs, timeScale, theme: theme.value, zoom: zoom.value }
  return runs.map((run, index) => draw(run, { ...frame, colour: colours[index] }))
})

function zoomTo([from, to]: Span): void {
  const [start, end] = zoom.value
  const width = end - start
  if ((to - from) * width > LEAST_ZOOM) zoom.value = [start + from * width, start + to * width]
}
</script>

<template>
  <section :aria-label="title">
    <header>
      <h3>{{ title }}</h3>
      <p class="faint note">{{ note }}</p>
      <ChartLegend :entries="legend" :colours="colours" />
      <div class="controls"><slot /></div>
    </header>
    <div class="variant-columns charts">
      <figure v-for="(chart, index) in charts" :key="index">
        <VariantTag :name="runs[index].variant" :colour="colours[index]" />
        <template v-if="'option' in chart">
          <ChartCanvas
            v-model:pointer="pointer"
            :option="chart.option"
            :label="`${title} of ${runs[index].variant}`"
            :style="{ height: `${height}px` }"
            @select="zoomTo"
            @dblclick="zoom = WHOLE"
          />
          <figcaption class="faint">{{ chart.caption }}</figcaption>
        </template>
        <p v-else class="faint absent">{{ chart.absent }}</p>
        <MarkNote
          v-if="mark?.row === kind && mark.variant === runs[index].variant"
          :label="mark.label"
          @back="$emit('back')"
        />
      </figure>
      <button v-if="zoom !== WHOLE" class="button reset" @click="zoom = WHOLE">Reset zoom</button>
    </div>
  </section>
</template>

<style scoped>
section {
  container-type: inline-size;
  padding: 8px 0;
  border-top: 1px solid var(--rule);
}
section:hover {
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
@container (width < 940px) {
  header {
    grid-template-columns: auto 1fr auto;
  }
  header > ul {
    grid-area: 2 / 1 / 3 / -1;
  }
}
.charts {
  position: relative;
}
figure {
  position: relative;
  display: flex;
  flex-direction: column;
}
figcaption {
  text-align: center;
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
.reset {
  position: absolute;
  top: 0;
  right: 0;
  height: 22px;
  font-size: 12px;
}
</style>
