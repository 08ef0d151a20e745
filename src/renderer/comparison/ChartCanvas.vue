<script setup lang="ts">
import type { EChartsType } from 'echarts/core'
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import { PLOT_INSET, type ChartOption, type Span } from '../charts/chart.ts'
import { createCanvas } from '../charts/echarts.ts'

/** A shorter drag, as a share of the plot's width, is a click with an unsteady hand. */
const LEAST_DRAG = 0.01

const props = defineProps<{ option: ChartOption; label: string }>()
const emit = defineEmits<{ select: [span: Span] }>()
/** Across the plot, from 0 to 1: a point while hovering, a span while dragging. */
const pointer = defineModel<Span | undefined>('pointer')

const surface = useTemplateRef('surface')
const plot = useTemplateRef('plot')
let canvas: EChartsType | undefined
let dragStart: number | undefined

// A hidden tab has no size, and nothing can be laid out in that.
const resizes = new ResizeObserver(([{ contentRect }]) => {
  if (contentRect.width === 0) return
  if (canvas) return canvas.resize()
  canvas = createCanvas(surface.value!)
  draw()
})

function draw(): void {
  const textStyle = { fontFamily: getComputedStyle(document.body).fontFamily }
  canvas?.setOption({ ...props.option, animation: false, textStyle }, { notMerge: true })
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
  if (event.button !== 0) return
  dragStart = placeOf(event)
  ;(event.target as Element).setPointerCapture(event.pointerId)
}

function release(event: PointerEvent): void {
  const [from, to] = spanTo(event)
  leave()
  if (to - from > LEAST_DRAG) emit('select', [from, to])
}

function leave(): void {
  dragStart = undefined
  pointer.value = undefined
}

watch(() => props.option, draw)
onMounted(() => resizes.observe(surface.value!))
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
    @pointermove="pointer = spanTo($event)"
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
    </div>
  </div>
</template>

<style scoped>
.chart {
  position: relative;
  isolation: isolate;
  user-select: none;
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
