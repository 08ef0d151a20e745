<script setup lang="ts">
import { inject, ref, useTemplateRef } from 'vue'
import type { Chart, LegendEntry } from '../charts/chart.ts'
import { PICTURE_PLOT_PX, renderPicture, type PictureFormat } from '../charts/picture.ts'
import { download } from '../export/download.ts'
import { theme } from './system-theme.ts'

const MEDIA_TYPES = { png: 'image/png', svg: 'image/svg+xml' }

const props = defineProps<{
  title: string
  note: string
  legend: LegendEntry[]
  colour?: string
  draw: (plotPx: number) => Chart
}>()

async function downloadImage(name: string, format: PictureFormat, base64: string): Promise<void> {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))
  download(`${name}.${format}`, new Blob([bytes], { type: MEDIA_TYPES[format] }))
}

/** `name` has no extension. */
const saveImage = inject('saveImage', downloadImage)
const isOpen = ref(false)
const opener = useTemplateRef('opener')

function close(): void {
  opener.value!.focus()
  isOpen.value = false
}

function leave({ currentTarget, relatedTarget }: FocusEvent): void {
  if (!(currentTarget as Node).contains(relatedTarget as Node | null)) isOpen.value = false
}

async function save(format: PictureFormat): Promise<void> {
  close()
  const { title, note, legend, colour, draw } = props
  const chart = draw(PICTURE_PLOT_PX)
  if ('absent' in chart) return
  const name = title
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/-$/, '')
    .slice(0, 80)
  await saveImage(
    name,
    format,
    renderPicture({ chart, title, note, legend, colour, theme: theme.value }, format),
  )
}
</script>

<template>
  <div class="save-chart screen-only" @focusout="leave" @keydown.esc="close">
    <button
      ref="opener"
      class="opener"
      :aria-label="`Save ${title}`"
      title="Save as PNG or SVG"
      :aria-expanded="isOpen"
      @click="isOpen = !isOpen"
    >
      <svg viewBox="0 0 12 12" aria-hidden="true"><path d="M6 1v7M3 5l3 3 3-3M1.5 11h9" /></svg>
    </button>
    <template v-if="isOpen">
      <button
        v-for="format in ['png', 'svg'] as const"
        :key="format"
        class="button"
        @mousedown.prevent
        @click="save(format)"
      >
        {{ format.toUpperCase() }}
      </button>
    </template>
  </div>
</template>

<style scoped>
.save-chart {
  display: flex;
  gap: 3px;
  font-size: 12px;
}
button {
  height: 24px;
}
.opener {
  width: 24px;
  padding: 6px;
  border: 0;
  border-radius: 5px;
  background: none;
  color: var(--faint);
}
.opener:hover {
  background: var(--hover);
  color: var(--text);
}
svg {
  display: block;
  fill: none;
  stroke: currentcolor;
  stroke-width: 1.3;
}
</style>
