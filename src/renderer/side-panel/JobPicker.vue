<script setup lang="ts">
import { computed } from 'vue'
import { isUnsaved, type OpenJob } from '../editor/open-job.ts'
import { useDraft } from '../stores/draft.ts'
import { useEditor } from '../stores/editor.ts'
import { useScreen } from '../stores/screen.ts'
import { byTopic } from '../examples/topics.ts'

const draft = useDraft()
const editor = useEditor()
const screen = useScreen()
const isListed = (job?: OpenJob): boolean =>
  draft.examples.some(({ path, logs }) => !logs && path === job?.path)
const own = computed(() =>
  [editor.current, ...editor.others].filter((job): job is OpenJob => job !== undefined && !isListed(job)),
)
const chosen = computed({
  get: () => (isListed(editor.current) ? editor.current?.path : editor.current?.id) ?? '',
  set(value) {
    const job = own.value.find(({ id }) => id === value)
    void (job ? editor.switchTo(job) : screen.attempt(() => draft.readJob(value)))
  },
})
</script>

<template>
  <select v-model="chosen" class="field" aria-label="Job" :title="editor.current?.path">
    <option v-if="!editor.current" value="" disabled>Pick an example</option>
    <optgroup v-if="own.length > 0" label="Your jobs">
      <option v-for="job in own" :key="job.id" :value="job.id" :title="job.path">
        {{ isUnsaved(job) ? `${job.name} (unsaved)` : job.name }}
      </option>
    </optgroup>
    <optgroup
      v-for="{ topic, examples } in byTopic(draft.examples.filter(({ logs }) => !logs))"
      :key="topic"
      :label="topic"
    >
      <option v-for="example in examples" :key="example.id" :value="example.path">
        {{ example.title }}
      </option>
    </optgroup>
  </select>
  <div class="buttons">
    <button type="button" class="button" @click="draft.choose('job')">Open job…</button>
    <button type="button" class="button" @click="editor.newJob">New job…</button>
  </div>
  <p v-for="job in editor.others.slice(0, 3)" :key="job.id" class="line faint">
    <span class="clipped" :title="job.path">{{ job.name }} is unsaved</span>
    <button
      type="button"
      class="link"
      :aria-label="`Edit ${job.name}`"
      @click="editor.switchTo(job).then(() => (screen.view = 'job'))"
    >
      Edit
    </button>
  </p>
  <p v-if="editor.current?.isExample && draft.dataset" class="faint">
    This example will run on your dataset instead of its own, and needs the same columns.
  </p>
</template>

<style scoped>
select {
  width: 100%;
  padding: 0 6px;
  text-overflow: ellipsis;
}
.buttons {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 5px;
}
</style>
