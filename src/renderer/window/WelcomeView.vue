<script setup lang="ts">
import { computed } from 'vue'
import { useActivity } from '../stores/activity.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'
import { useFiles } from '../stores/files.ts'
import { useScreen } from '../stores/screen.ts'

const screen = useScreen()
const draft = useDraft()
const activity = useActivity()
const comparisons = useComparisons()
const files = useFiles()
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
    <ul v-if="files.recent.length > 0" aria-label="Recent files">
      <li v-for="{ kind, path } in files.recent.slice(0, 5)" :key="path">
        <button class="link" :aria-label="`Open the recent ${kind} ${path}`" @click="files.open([path])">
          {{ path.split(/[\\/]/).at(-1) }}
        </button>
        <span class="faint clipped">{{ path }}</span>
      </li>
    </ul>
    <p v-else class="faint">
      For your own work, open a dataset and a job on the left, or write a job in the Job tab.
    </p>
  </div>
</template>

<style scoped>
.welcome {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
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
li {
  display: flex;
  align-items: center;
  gap: 10px;
  min-height: 24px;
}
li .link {
  flex: none;
  color: var(--text);
}
h2 {
  font-size: 15px;
}
</style>
