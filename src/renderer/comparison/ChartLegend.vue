<script setup lang="ts">
import { computed } from 'vue'
import type { LegendEntry } from '../charts/chart.ts'

const props = defineProps<{ entries: LegendEntry[]; colours: string[] }>()

/** Stands for "the variant's own colour": a stripe of each. */
const stripes = computed(() => {
  const share = 100 / props.colours.length
  const stops = props.colours.map((colour, index) => `${colour} ${index * share}% ${(index + 1) * share}%`)
  return `linear-gradient(90deg, ${stops.join(', ')})`
})
</script>

<template>
  <ul class="faint">
    <li v-for="entry in entries" :key="entry.label">
      <span :class="entry.mark" :style="{ background: entry.colour ?? stripes }" />{{ entry.label }}
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: flex;
  flex-wrap: wrap;
  gap: 0 11px;
}
li {
  display: flex;
  align-items: center;
  gap: 4px;
}
span {
  width: 14px;
  height: 9px;
  border-radius: 2px;
}
.pale {
  opacity: 0.5;
}
.outline {
  padding: 2px;
  mask:
    linear-gradient(#000 0 0) content-box exclude,
    linear-gradient(#000 0 0);
}
.line {
  height: 3px;
}
.thin {
  height: 2px;
  opacity: 0.5;
}
.dashed {
  height: 2px;
  mask: repeating-linear-gradient(90deg, #000 0 3px, transparent 3px 5px);
}
.tick {
  width: 1px;
  height: 7px;
}
.dot {
  width: 7px;
  height: 7px;
  border-radius: 50%;
}
</style>
