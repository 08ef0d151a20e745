<script setup lang="ts">
import { computed } from 'vue'
import { useDraft } from '../stores/draft.ts'
import { useScreen } from '../stores/screen.ts'
import { byTopic } from './topics.ts'

const draft = useDraft()
const screen = useScreen()
const isExample = computed(() => draft.examples.some(({ path }) => path === draft.job?.path))
const chosen = computed({
  get: () => draft.job?.path ?? '',
  set: (path) => void screen.attempt(() => draft.readJob(path)),
})
</script>

<template>
  <select v-model="chosen" class="field" aria-label="Job" :title="draft.job?.path">
    <option v-if="!draft.job" value="" disabled>Pick an example</option>
    <option v-else-if="!isExample" :value="draft.job.path">{{ draft.job.name }}</option>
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
  <button type="button" class="button" @click="draft.choose('job')">Open job…</button>
  <p v-if="isExample && draft.dataset" class="faint">
    This example will run on your dataset instead of its own, and needs the same columns.
  </p>
</template>

<style scoped>
select {
  width: 100%;
  padding: 0 6px;
  text-overflow: ellipsis;
}
</style>
