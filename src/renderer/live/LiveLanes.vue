<script setup lang="ts">
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import { theme } from '../comparison/system-theme.ts'
import { barsOf, INK, type Timeline } from './timeline.ts'

const MIN_BAR_PIXELS = 2

/** The timeline changes in place, and `revision` tells when it has. */
const props = defineProps<{ timeline: Timeline; revision: string; spanMs: number; colour: string }>()
const canvas = useTemplateRef('canvas')
let frame = 0

function draw(): void {
  const element = canvas.value
  const pen = element?.getContext('2d')
  if (!element || !pen) return
  const { clientWidth: width, clientHeight: height } = element
  element.width = width * devicePixelRatio
  element.height = height * devicePixelRatio
  pen.scale(devicePixelRatio, devicePixelRatio)
  const laneHeight = height / props.timeline.lanes.length
  const gap = laneHeight > 6 ? 2 : 0
  const pixelsPerMs = width / props.spanMs
  // Failures last, so that a widened neighbour cannot cover one.
  for (const { lane, startMs, endMs, ink } of barsOf(props.timeline).sort((a, b) => a.ink - b.ink)) {
    pen.fillStyle = ink === INK.failed ? theme.value.danger : props.colour
    pen.globalAlpha = ink === INK.even ? 0.65 : 1
    const barWidth = Math.max(MIN_BAR_PIXELS, (endMs - startMs) * pixelsPerMs)
    pen.fillRect(
      Math.min(startMs * pixelsPerMs, width - MIN_BAR_PIXELS),
      lane * laneHeight + gap / 2,
      barWidth,
      laneHeight - gap,
    )
  }
}

function drawSoon(): void {
  cancelAnimationFrame(frame)
  frame = requestAnimationFrame(draw)
}

const resizing = new ResizeObserver(drawSoon)
watch(() => [props.revision, props.spanMs, props.colour, theme.value], drawSoon)
onMounted(() => resizing.observe(canvas.value!))
onBeforeUnmount(() => {
  resizing.disconnect()
  cancelAnimationFrame(frame)
})
</script>

<template>
  <canvas ref="canvas" role="img" />
</template>

<style scoped>
canvas {
  display: block;
  width: 100%;
  height: 100%;
}
</style>
