<script setup lang="ts">
import { computed } from 'vue'
import SourceListing from '../comparison/SourceListing.vue'
import { useDraft } from '../stores/draft.ts'

const draft = useDraft()
const example = computed(() => draft.examples.find(({ path }) => path === draft.job?.path))
</script>

<template>
  <div v-if="draft.job" class="page">
    <header>
      <h1>{{ draft.job.name }}</h1>
      <p class="faint clipped" :title="draft.job.path">{{ draft.job.path }}</p>
    </header>
    <p>{{ example?.description ?? 'Edit it in your own editor: each Run reads the file again.' }}</p>
    <SourceListing :source="draft.job.source" />
  </div>
  <p v-else class="empty">Pick an example or open a job file to see its source.</p>
</template>

<style scoped>
pre {
  max-height: 25vh;
  overflow: auto;
}
</style>
