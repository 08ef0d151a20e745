<script setup lang="ts">
import type { Comparison } from '../../../engine/model/comparison.ts'
import ApplicationDetails from './ApplicationDetails.vue'
import StageList from './StageList.vue'

defineProps<{ comparison: Comparison; colours: string[] }>()
</script>

<template>
  <StageList :comparison="comparison" :colours="colours" />
  <section aria-label="Queries">
    <header>
      <h3>Queries</h3>
      <p class="faint">Physical plans, last step first · steps with one codegen number run as one function</p>
    </header>
    <div class="variant-columns">
      <ApplicationDetails
        v-for="(run, index) in comparison.runs"
        :key="index"
        :run="run"
        :colour="colours[index]"
      />
    </div>
  </section>
</template>

<style scoped>
section {
  padding: 10px 0;
  border-top: 1px solid var(--rule);
}
header {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  gap: 4px 12px;
  margin-bottom: 8px;
}
</style>
