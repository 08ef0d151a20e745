<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue'
import { host } from '../host.ts'
import { useActivity } from '../stores/activity.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'
import { useEditor } from '../stores/editor.ts'
import { useFiles } from '../stores/files.ts'
import { useScreen } from '../stores/screen.ts'

const screen = useScreen()
const draft = useDraft()
const activity = useActivity()
const comparisons = useComparisons()
const files = useFiles()
const example = computed(() => draft.examples.at(0))
const editor = useEditor()

const spark = shallowRef<Awaited<ReturnType<typeof host.checkSpark>>>()
watch(
  () => draft.spark.sparkSubmit,
  async (named) => {
    const found = await host.checkSpark({ sparkSubmit: named || undefined }).catch(() => undefined)
    if (named === draft.spark.sparkSubmit) spark.value = found
  },
  { immediate: true },
)
</script>

<template>
  <p v-if="activity.busy" class="empty">Working. The comparison will appear here.</p>
  <div v-else class="welcome">
    <h1>What would you like to look at?</h1>
    <div class="ways">
      <section>
        <h2>My Spark program</h2>
        <p>Run PySpark, Scala or Java as it is, see what each line costs, and get a proven rewrite.</p>
        <p v-if="spark?.advice" class="callout warn">{{ spark.advice }}</p>
        <p v-else class="faint" :title="spark?.sparkSubmit">
          {{ spark ? 'Spark and Java were found.' : 'Looking for Spark and Java…' }}
        </p>
        <button class="button" @click="draft.choose('job')">Choose a program…</button>
      </section>
      <section>
        <h2>A recording or an event log</h2>
        <p>
          Read what happened in a notebook or on a cluster. Choose two to compare them. This needs no Spark.
        </p>
        <button class="button" @click="comparisons.chooseLogs(false)">Open Spark event logs…</button>
      </section>
      <section>
        <h2>My data</h2>
        <p>Write your logic once, and see it run on your file as map and as mapPartitions.</p>
        <button v-if="draft.dataset" class="button" @click="editor.newJob()">
          Write a job for this dataset
        </button>
        <button v-else class="button" @click="draft.choose('dataset')">Choose a file…</button>
      </section>
      <section v-if="example">
        <h2>An example</h2>
        <p>{{ example.description }}</p>
        <p class="others">
          <button class="button primary" @click="comparisons.runExample(example.path)">
            Run the example
          </button>
          <button class="button" @click="screen.view = 'examples'">Browse all examples</button>
        </p>
      </section>
    </div>
    <ul v-if="files.recent.length > 0" aria-label="Recent files">
      <li v-for="{ kind, path } in files.recent.slice(0, 5)" :key="path">
        <button class="link" :aria-label="`Open the recent ${kind} ${path}`" @click="files.open([path])">
          {{ path.split(/[\\/]/).at(-1) }}
        </button>
        <span class="faint clipped">{{ path }}</span>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.welcome {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: safe center;
  gap: 14px;
  max-width: 820px;
  height: 100%;
  overflow-y: auto;
  margin: 0 auto;
  padding: 24px;
}
h1 {
  font-size: 22px;
}
.ways {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(280px, 1fr));
  gap: 12px;
}
section > :last-child {
  margin-top: auto;
}
section {
  display: flex;
  flex-direction: column;
  align-items: start;
  gap: 10px;
  padding: 18px;
  border: 1px solid var(--rule);
  border-radius: 8px;
  background: var(--panel);
}
.others {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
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
