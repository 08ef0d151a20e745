<script setup lang="ts">
import { computed, shallowRef, useTemplateRef } from 'vue'
import type { Example } from '../../workbench/api.ts'
import SourceListing from '../comparison/SourceListing.vue'
import { useActivity } from '../stores/activity.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'
import { byTopic } from './topics.ts'
import { vOff } from '../help/explain.ts'

const draft = useDraft()
const activity = useActivity()
const comparisons = useComparisons()
const topics = computed(() => byTopic(draft.examples))
const dialog = useTemplateRef('dialog')
const reading = shallowRef<Example>()

/** Leaves the side panel alone: reading an example must not cost the user their own job. */
function read(example: Example): void {
  reading.value = example
  dialog.value?.showModal()
}
</script>

<template>
  <div class="gallery">
    <header>
      <h1>Examples</h1>
      <p class="faint">Each is a short job file to copy. Run uses its own data, variants and settings.</p>
    </header>
    <section v-for="{ topic, examples } in topics" :key="topic" :aria-label="topic">
      <h2>{{ topic }}</h2>
      <ul>
        <li v-for="({ id, title, description, path, logs }, index) in examples" :key="id">
          <h3>{{ title }}</h3>
          <p>{{ description }}</p>
          <div class="actions">
            <button
              v-if="logs"
              class="button"
              :aria-label="`Open ${title}`"
              v-off="activity.whyBusy"
              @click="comparisons.importLogs(logs)"
            >
              Open
            </button>
            <button
              v-else
              class="button"
              :aria-label="`Run ${title}`"
              v-off="activity.whyBusy"
              @click="comparisons.runExample(path)"
            >
              Run
            </button>
            <button class="link" :aria-label="`Source of ${title}`" @click="read(examples[index])">
              Source
            </button>
          </div>
        </li>
      </ul>
    </section>
    <dialog ref="dialog" aria-label="Example source" closedby="any">
      <header>
        <h2>{{ reading?.title }}</h2>
        <div class="choices">
          <button
            v-if="reading && !reading.logs"
            class="button"
            v-off="activity.whyBusy"
            @click="draft.open('job', reading.path)"
          >
            Open in the editor
          </button>
          <button class="button" autofocus @click="dialog?.close()">Close</button>
        </div>
        <p class="faint clipped" :title="reading?.path">{{ reading?.path }}</p>
      </header>
      <SourceListing v-if="reading" :key="reading.path" :source="reading.source" />
    </dialog>
  </div>
</template>

<style scoped>
.gallery {
  height: 100%;
  padding: 18px 24px 24px;
  overflow-y: auto;
}
h1 {
  font-size: 17px;
}
h2 {
  font-size: 14px;
}
section h2 {
  margin: 18px 0 8px;
}
ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(290px, 1fr));
  gap: 12px;
}
li {
  display: grid;
  grid-template-rows: auto 1fr auto;
  gap: 6px;
  padding: 12px 14px;
  border: 1px solid var(--rule);
  border-radius: 8px;
  background: var(--panel);
  overflow-wrap: anywhere;
}
h3 {
  font-size: 13.5px;
}
li p {
  color: var(--faint);
}
.actions {
  display: flex;
  gap: 14px;
  margin-top: 4px;
}
.choices {
  display: flex;
  gap: 8px;
}
dialog[open] {
  display: flex;
  flex-direction: column;
  gap: 10px;
  width: min(900px, 90vw);
  max-height: 86vh;
  border: 1px solid var(--edge);
  border-radius: 8px;
  background: var(--surface);
  color: inherit;
}
dialog::backdrop {
  background: rgb(0 0 0 / 45%);
}
dialog header {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: center;
}
</style>
