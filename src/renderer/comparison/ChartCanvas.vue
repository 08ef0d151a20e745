<script setup lang="ts">
import type { EChartsType } from 'echarts/core'
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import { PLOT_INSET, type ChartOption, type Span } from '../charts/chart.ts'
import { createCanvas } from '../charts/echarts.ts'
import { LIGHT } from '../charts/palette.ts'
import { isPrinting } from './printing.ts'

/** A shorter drag, as a share of the plot's width, is a click with an unsteady hand. */
const MIN_DRAG = 0.01
const MIN_DRAG_PX = 4
const PRINT_PIXEL_RATIO = 3

const props = defineProps<{ option: ChartOption; label: string }>()
const emit = defineEmits<{ select: [span: Span]; pan: [plotWidths: number]; pick: [event: PointerEvent] }>()
/** Across the plot, from 0 to 1: a point while hovering, a span while dragging. */
const pointer = defineModel<Span | undefined>('pointer')

const surface = useTemplateRef('surface')
const plot = useTemplateRef('plot')
let canvas: EChartsType | undefined
let dragStart: number | undefined
/** Where the pointer last was, while a drag with Shift or the middle button pans. */
let panX: number | undefined

// A hidden tab has no size, and nothing can be laid out in that.
const resizes = new ResizeObserver(([{ contentRect }]) => {
  if (contentRect.width === 0) return
  if (!canvas) create()
  else if (
    canvas.getWidth() !== surface.value!.clientWidth ||
    canvas.getHeight() !== surface.value!.clientHeight
  )
    canvas.resize()
})

function create(): void {
  canvas?.dispose()
  canvas = undefined
  if (surface.value!.clientWidth === 0) return
  canvas = createCanvas(surface.value!, isPrinting.value ? PRINT_PIXEL_RATIO : undefined)
  draw()
}

function draw(): void {
  const textStyle = { fontFamily: getComputedStyle(document.body).fontFamily }
  // Some PDF readers darken the edges of lines on a transparent picture.
  const backgroundColor = isPrinting.value ? LIGHT.surface : 'transparent'
  canvas?.setOption({ backgroundColor, ...props.option, animation: false, textStyle }, { notMerge: true })
}

function placeOf(event: PointerEvent): number {
  const { left, width } = plot.value!.getBoundingClientRect()
  return Math.min(1, Math.max(0, (event.clientX - left) / width))
}

function spanTo(event: PointerEvent): Span {
  const place = placeOf(event)
  return [Math.min(place, dragStart ?? place), Math.max(place, dragStart ?? place)]
}

function press(event: PointerEvent): void {
  if (event.button > 1) return
  if (event.shiftKey || event.button === 1) panX = event.clientX
  else dragStart = placeOf(event)
  ;(event.target as Element).setPointerCapture(event.pointerId)
}

function move(event: PointerEvent): void {
  pointer.value = spanTo(event)
  if (panX === undefined) return
  emit('pan', (panX - event.clientX) / plot.value!.clientWidth)
  panX = event.clientX
}

function release(event: PointerEvent): void {
  const [from, to] = spanTo(event)
  const wasPressed = dragStart !== undefined
  leave()
  if (to - from > Math.max(MIN_DRAG, MIN_DRAG_PX / plot.value!.clientWidth)) emit('select', [from, to])
  else if (wasPressed) emit('pick', event)
}

function leave(): void {
  dragStart = panX = undefined
  pointer.value = undefined
}

// A browser prints without waiting for the observer.
watch(isPrinting, create, { flush: 'post' })
watch(() => props.option, draw)
onMounted(() => {
  if (isPrinting.value) create()
  resizes.observe(surface.value!)
})
onBeforeUnmount(() => {
  resizes.disconnect()
  canvas?.dispose()
})
</script>

<template>
  <div
    class="chart"
    role="img"
    :aria-label="label"
    @pointerdown="press"
    @pointermove="move"
    @pointerup="release"
    @pointerleave="leave"
  >
    <div ref="surface" class="surface" />
    <div ref="plot" class="plot" :style="{ left: `${PLOT_INSET.left}px`, right: `${PLOT_INSET.right}px` }">
      <div
        v-if="pointer"
        class="pointer"
        :style="{ left: `${pointer[0] * 100}%`, width: `${(pointer[1] - pointer[0]) * 100}%` }"
      />
      <slot />
    </div>
  </div>
</template>

<style scoped>
.chart {
  position: relative;
  isolation: isolate;
  user-select: none;
}
.chart:focus-visible {
  border-radius: 4px;
}
.chart:hover {
  /* Its tooltip may reach over the neighbouring charts. */
  z-index: 3;
}
.surface {
  height: 100%;
}
.plot {
  position: absolute;
  top: 6px;
  bottom: 24px;
  pointer-events: none;
}
.pointer {
  position: absolute;
  height: 100%;
  border-left: 1px solid var(--faint);
  background: color-mix(in srgb, var(--focus) 30%, transparent);
  opacity: 0.6;
}
</style>
