<script setup lang="ts">
// A chart that zooms, pans and hovers with the others on its axis, by mouse or by keys.
import { computed, inject, ref, shallowRef } from 'vue'
import type { Run } from '../../../engine/model/run.ts'
import { formatCount, formatMs } from '../../../engine/model/units.ts'
import { PLOT_INSET, type DrawnChart } from '../charts/chart.ts'
import { counterpartIn, type StagedTask } from '../charts/task-index.ts'
import { WHOLE } from '../charts/zoom.ts'
import { OPEN_TASK } from '../tasks/open-task.ts'
import TaskTooltip from '../tasks/TaskTooltip.vue'
import ChartCanvas from './ChartCanvas.vue'
import { PAN_STEP, ZOOM_STEP, type SharedAxis } from './shared-axis.ts'

const AXIS_PX = 24
const POINTER_STEP = 0.025
const WHEEL_PX_PER_STEP = 200
const KEYS = 'Arrows move the pointer, W and S zoom, A and D pan, 0 resets.'

const props = defineProps<{ chart: DrawnChart; run: Run; axis: SharedAxis; label: string; height: number }>()
const openTask = inject(OPEN_TASK)!
/** Where the mouse is, while it is over this chart. */
const mouse = shallowRef<{ x: number; y: number }>()
const hasFocus = ref(false)

const hovered = computed(
  () => props.chart.probe && props.axis.hovered && counterpartIn(props.run, props.axis.hovered),
)
const rings = computed(() =>
  [hovered.value, openTask.value?.run === props.run ? openTask.value : undefined].flatMap((one) => {
    const box = one && props.chart.probe?.boxOf(one.task)
    if (!box) return []
    const [left, top, width, height] = [box.x[0], box.y[0], box.x[1] - box.x[0], box.y[1] - box.y[0]].map(
      (share) => `${share * 100}%`,
    )
    return { left, top, width, height }
  }),
)
const readout = computed(() => {
  const { pointer } = props.axis
  if (!pointer || mouse.value) return undefined
  const task = hovered.value?.task
  if (!task) return props.chart.readout?.(pointer[1])
  return `partition ${formatCount(task.partition)}: ${formatMs(task.spark?.unmeasured ? task.endMs - task.startMs : task.runMs)}`
})

function plotOf(event: MouseEvent): { left: number; top: number; width: number; height: number } {
  const { left, top, width, height } = (event.currentTarget as Element).getBoundingClientRect()
  const topPx = props.chart.probe?.topPx ?? 0
  const plotWidth = width - PLOT_INSET.left - PLOT_INSET.right
  return {
    left: left + PLOT_INSET.left,
    top: top + topPx,
    width: plotWidth,
    height: height - topPx - AXIS_PX,
  }
}

function taskUnder(event: MouseEvent): StagedTask | undefined {
  const plot = plotOf(event)
  return props.chart.probe?.near(event.clientX - plot.left, event.clientY - plot.top, plot)
}

function track(event: PointerEvent): void {
  mouse.value = { x: event.clientX, y: event.clientY }
  props.axis.hover(event.buttons ? undefined : taskUnder(event))
}

function open(found: StagedTask | undefined): void {
  if (found) openTask.value = { run: props.run, task: found.task, stage: found.stage }
}

/** A plain turn of the wheel is left to scroll the page. */
function turn(event: WheelEvent): void {
  const sideways = event.shiftKey
    ? event.deltaX || event.deltaY
    : Math.abs(event.deltaX) > Math.abs(event.deltaY) && event.deltaX
  if (event.ctrlKey || event.metaKey) props.axis.magnify(ZOOM_STEP ** (-event.deltaY / WHEEL_PX_PER_STEP))
  else if (sideways && props.axis.zoom !== WHOLE) props.axis.pan(sideways / plotOf(event).width)
  else return
  event.preventDefault()
}

function step(direction: number): void {
  const { axis, chart } = props
  const wanted = axis.pointer ? axis.pointer[1] + direction * POINTER_STEP : direction > 0 ? 0 : 1
  const place = Math.min(1, Math.max(0, wanted))
  if (place !== wanted) axis.pan(wanted - place)
  mouse.value = undefined
  axis.point([place, place])
  axis.hover(place === wanted ? chart.probe?.longestAt(place) : undefined)
}

function press(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return
  const { axis } = props
  const key = event.key.toLowerCase()
  const direction = { arrowleft: -1, a: -1, arrowright: 1, d: 1 }[key]
  if (direction && (event.shiftKey || key.length === 1)) axis.pan(direction * PAN_STEP)
  else if (direction) step(direction)
  else if (['w', '+', '='].includes(key)) axis.magnify(ZOOM_STEP)
  else if (['s', '-'].includes(key)) axis.magnify(1 / ZOOM_STEP)
  else if (key === '0') axis.zoomTo(WHOLE)
  else if (key === 'enter') open(hovered.value ?? props.chart.probe?.longestAt(axis.pointer?.[1] ?? 0.5))
  else return
  event.preventDefault()
}

function blur(): void {
  hasFocus.value = false
  // A press on another chart takes the focus, and the pointer is then that chart's.
  if (!document.querySelector('.chart:hover')) props.axis.point(undefined)
}
</script>

<template>
  <ChartCanvas
    :pointer="axis.pointer"
    :option="chart.option"
    :label="label"
    :aria-description="`${chart.caption}. ${KEYS}${chart.probe ? ' Enter opens a task.' : ''}`"
    :class="{ picks: mouse && hovered }"
    :style="{ height: `${height}px` }"
    tabindex="0"
    @update:pointer="axis.point"
    @select="axis.select"
    @pan="axis.pan"
    @pick="open(taskUnder($event))"
    @dblclick="axis.zoomTo(WHOLE)"
    @pointermove="track"
    @pointerleave="mouse = undefined"
    @wheel="turn"
    @keydown="press"
    @focus="hasFocus = true"
    @blur="blur"
  >
    <div v-if="chart.probe" class="rings screen-only" :style="{ top: `${chart.probe.topPx - 6}px` }">
      <i v-for="(ring, index) in rings" :key="index" :style="ring" />
    </div>
    <span v-if="readout" :class="['readout', axis.pointer![1] > 0.5 ? 'left' : 'right']">{{ readout }}</span>
  </ChartCanvas>
  <figcaption class="faint">{{ chart.caption }}</figcaption>
  <div class="corner screen-only">
    <p class="faint keys" aria-hidden="true">
      ← → point · W S zoom · A D pan · 0 reset{{ chart.probe && ' · Enter opens' }}
    </p>
    <div><slot /></div>
  </div>
  <span class="unseen" aria-live="polite">{{ hasFocus ? readout : '' }}</span>
  <TaskTooltip v-if="mouse && hovered" :staged="hovered" :x="mouse.x" :y="mouse.y" />
</template>

<style scoped>
.chart {
  order: -1;
  scroll-margin-top: 110px;
}
.picks :deep(canvas) {
  cursor: pointer;
}
figcaption {
  text-align: center;
}
/* Over the caption: were it to take room, the page would jump under the click that ends the focus. */
.keys {
  position: absolute;
  top: 0;
  display: none;
  width: 100%;
  padding: 2px 6px 0;
  border-radius: 4px;
  background: var(--hover);
  text-align: center;
  pointer-events: none;
}
.chart:focus-visible ~ .corner > .keys {
  display: block;
}
/* Beside the foot of the chart, though after its caption in the page. */
.corner {
  position: relative;
  z-index: 4;
  order: -1;
}
.corner > div {
  position: absolute;
  bottom: -4px;
}
.rings {
  position: absolute;
  inset: 0;
}
i {
  position: absolute;
  min-width: 3px;
  min-height: 3px;
  border-radius: 2px;
  outline: 2px solid var(--text);
}
.readout {
  position: absolute;
  top: 0;
  padding: 0 5px;
  border: 1px solid var(--edge);
  border-radius: 4px;
  background: var(--surface);
  font-size: 11px;
  white-space: nowrap;
}
.left {
  left: 2px;
}
.right {
  right: 0;
}
</style>
