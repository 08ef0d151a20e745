<script setup lang="ts">
import { computed } from 'vue'
import { formatRatio } from '../../../engine/model/units.ts'
import { WHOLE } from '../charts/zoom.ts'
import { PAN_STEP, ZOOM_STEP, type SharedAxis } from './shared-axis.ts'

/** `row` tells these buttons from those of the first row, for a screen reader. */
const props = defineProps<{ axis: SharedAxis; row?: string }>()

// They are never `disabled`, which would drop the focus from the one that was just pressed.
const buttons = computed(() => {
  const { axis } = props
  const [[from, to], isWhole] = [axis.zoom, axis.zoom === WHOLE]
  return [
    { text: '‹', name: 'Pan left', key: 'A', isIdle: from <= 0, act: () => axis.pan(-PAN_STEP) },
    { text: '−', name: 'Zoom out', key: 'S', isIdle: isWhole, act: () => axis.magnify(1 / ZOOM_STEP) },
    { text: '+', name: 'Zoom in', key: 'W, or drag', isIdle: false, act: () => axis.magnify(ZOOM_STEP) },
    { text: '›', name: 'Pan right', key: 'D', isIdle: to >= 1, act: () => axis.pan(PAN_STEP) },
    {
      text: 'Reset',
      name: 'Reset zoom',
      key: '0, or double-click',
      isIdle: isWhole,
      act: () => axis.zoomTo(WHOLE),
    },
  ]
})
</script>

<template>
  <div :class="['zoom', { zoomed: axis.zoom !== WHOLE }]">
    <button
      v-for="{ text, name, key, isIdle, act } in buttons"
      :key="name"
      :aria-label="row ? `${name} of ${row}` : name"
      :aria-disabled="isIdle"
      :title="
        isIdle
          ? `${name}: ${axis.zoom === WHOLE ? 'the charts already show everything' : 'the charts can go no further'}`
          : `${name} (on a chart: ${key})`
      "
      @click="act"
    >
      {{ text }}
    </button>
    <span
      v-if="axis.zoom !== WHOLE"
      :title="`Zoomed ${formatRatio(1 / (axis.zoom[1] - axis.zoom[0]))}`"
      :style="{ left: `${axis.zoom[0] * 100}%`, width: `${(axis.zoom[1] - axis.zoom[0]) * 100}%` }"
    />
  </div>
</template>

<style scoped>
.zoom {
  position: relative;
  display: flex;
  border-radius: 6px;
  background: var(--hover);
  font-size: 12px;
}
button {
  min-width: 24px;
  height: 24px;
  padding: 0 7px;
  border: 0;
  border-radius: 6px;
  background: none;
}
button:hover {
  background: var(--rule);
}
button[aria-disabled='true'] {
  background: none;
  cursor: default;
  opacity: 0.4;
}
.zoomed button:last-of-type {
  background: var(--accent);
  color: var(--on-accent);
}
span {
  position: absolute;
  bottom: -4px;
  min-width: 3px;
  height: 3px;
  border-radius: 2px;
  background: var(--focus);
}
</style>
