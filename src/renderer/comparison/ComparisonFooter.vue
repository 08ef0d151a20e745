<script setup lang="ts">
import type { Comparison } from '../../../engine/model/comparison.ts'
import { isPrinting } from './printing.ts'
import SourceListing from './SourceListing.vue'
import { machineLine } from './wording.ts'

defineProps<{ comparison: Comparison }>()
</script>

<template>
  <footer>
    <p class="faint screen-only">
      Drag across a chart to zoom, or turn the wheel with Ctrl. Drag with Shift to pan, and double-click to
      zoom out. Click a task for its numbers.
    </p>
    <p class="faint">
      {{ machineLine(comparison) }}
      <template v-if="comparison.runs.some(({ spark }) => !spark)"
        >Counts, output and the shape of memory use carry over to Spark; times on threads do not.</template
      >
    </p>
    <details
      v-for="({ name, source }, index) in comparison.job
        ? [comparison.job]
        : comparison.scripts?.filter((script) => script.source)"
      :key="index"
      class="unbroken"
      :open="isPrinting"
    >
      <summary>{{ name }}, as it was run</summary>
      <SourceListing :source="source" />
    </details>
  </footer>
</template>

<style scoped>
footer {
  padding-top: 12px;
  border-top: 1px solid var(--rule);
}
footer > * + * {
  margin-top: 8px;
}
summary {
  margin-bottom: 6px;
}
</style>
