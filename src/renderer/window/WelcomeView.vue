<script setup lang="ts">
import { computed } from 'vue'
import { useActivity } from '../stores/activity.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'
import { useScreen } from '../stores/screen.ts'

const screen = useScreen()
const draft = useDraft()
const activity = useActivity()
const comparisons = useComparisons()
const example = computed(() => draft.examples.at(0))
</script>

<template>
  <p v-if="activity.busy" class="empty">Working. The comparison will appear here.</p>
  <div v-else class="welcome">
    <h1>map or mapPartitions?</h1>
    <p class="lead">
      Partscope runs your logic both ways on the same data, and shows the tasks, setups, heap and output order
      side by side.
    </p>
    <section v-if="example">
      <h2>{{ example.title }}</h2>
      <p>{{ example.description }}</p>
      <button class="button primary" @click="comparisons.runExample(example.path)">Run the example</button>
    </section>
    <p class="others">
      <button class="button" @click="screen.view = 'examples'">Browse all examples</button>
      <button class="button" @click="comparisons.chooseLogs(false)">Open Spark event logs…</button>
    </p>
    <p class="faint">For your own work, open a dataset and a job on the left, or drop them on this window.</p>
  </div>
</template>

<style scoped>
.welcome {
  display: grid;
  align-content: center;
  gap: 14px;
  max-width: 580px;
  height: 90%;
  margin: 0 auto;
  padding: 24px;
}
h1 {
  font-size: 26px;
}
.lead {
  color: var(--faint);
  font-size: 15px;
}
section {
  display: grid;
  justify-items: start;
  gap: 10px;
  padding: 18px;
  border: 1px solid var(--rule);
  border-radius: 8px;
  background: var(--panel);
}
.others {
  display: flex;
  flex-wrap: wrap;
  gap: 8px;
}
h2 {
  font-size: 15px;
}
</style>
