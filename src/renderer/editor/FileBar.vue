<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { useActivity } from '../stores/activity.ts'
import { useDraft } from '../stores/draft.ts'
import { useEditor } from '../stores/editor.ts'
import { isUnsaved, type OpenJob } from './open-job.ts'
import { vOff } from '../help/explain.ts'

const props = defineProps<{ job: OpenJob }>()
const editor = useEditor()
const draft = useDraft()
const activity = useActivity()
const isAsking = ref(false)
watch(
  () => props.job.text,
  () => (isAsking.value = false),
)

const state = computed(() => {
  const { job } = props
  if (job.isExample) return 'Example. Editing it makes a copy.'
  if (!job.path) return 'Not saved yet'
  if (!isUnsaved(job)) return 'Saved'
  return draft.job?.isScript && !job.outside ? 'Unsaved changes. Run saves them.' : 'Unsaved changes'
})

function discard(): void {
  isAsking.value = false
  void editor.discard(draft.examples[0].path)
}
</script>

<template>
  <header>
    <div class="title">
      <h1 class="clipped" :title="job.name">{{ job.name }}</h1>
      <span class="faint" role="status">{{ state }}</span>
    </div>
    <button
      v-if="isUnsaved(job) && !job.outside"
      class="button"
      v-off="activity.isMeasuring && activity.whyBusy"
      :aria-expanded="isAsking"
      @click="isAsking = !isAsking"
    >
      Discard…
    </button>
    <button v-if="!job.isExample" class="button" @click="editor.save">Save</button>
    <button v-if="job.path" class="button" @click="editor.saveAs">Save as…</button>
    <p v-if="job.path && !job.isExample" class="faint clipped" :title="job.path">{{ job.path }}</p>
  </header>
  <div v-if="job.outside === 'gone'" class="callout warn question" role="alert">
    <p>This file was moved or deleted. Its text is kept here.</p>
    <button class="button" @click="editor.keepMine">Save it again</button>
    <button class="button" @click="discard">Discard it</button>
  </div>
  <div v-else-if="job.outside" class="callout warn question" role="alert">
    <p>
      This file was changed outside Partscope while you were editing it. Keeping yours overwrites that change.
    </p>
    <button class="button" @click="editor.keepMine">Keep mine</button>
    <button class="button" @click="discard">Take theirs</button>
  </div>
  <div v-else-if="isAsking" class="callout warn question" role="alert">
    <p>{{ job.path ? 'Go back to the file as it was saved?' : 'Discard this job? It was never saved.' }}</p>
    <button class="button" @click="discard">Discard</button>
    <button class="button" @click="isAsking = false">Keep editing</button>
  </div>
</template>

<style scoped>
header,
.question {
  display: flex;
  align-items: center;
  gap: 0 8px;
}
header {
  flex-wrap: wrap;
}
header > p {
  width: 100%;
}
.title {
  display: flex;
  flex: 1;
  align-items: baseline;
  gap: 10px;
  min-width: 0;
  white-space: nowrap;
}
.question p {
  flex: 1;
}
.question .button {
  color: var(--text);
}
</style>
