<script setup lang="ts">
import type { Comparison } from '../../../engine/model/comparison.ts'
import RunOrigins from '../history/RunOrigins.vue'
import ComparisonView from './ComparisonView.vue'

defineProps<{ comparison: Comparison }>()
</script>

<template>
  <main class="report">
    <p class="brand">Partscope report</p>
    <RunOrigins class="origins" :comparison="comparison" />
    <ComparisonView :comparison="comparison" />
  </main>
</template>

<style scoped>
.report {
  max-width: 1500px;
  margin: 0 auto;
}
.brand {
  padding: 18px 24px 0;
  font-weight: 600;
}
.origins {
  margin: 10px 24px 0;
}
.print .origins {
  margin: 0;
}
.print .brand {
  padding: 0;
}
</style>
