<script setup lang="ts">
import type { Run } from '../../../engine/model/run.ts'
import { keyFigures, progressSentence } from './wording.ts'

defineProps<{ run: Run }>()
</script>

<template>
  <section class="figures" :aria-label="`Figures of ${run.variant}`">
    <dl v-if="run.status === 'ok'">
      <div v-for="figure in keyFigures(run)" :key="figure.label">
        <dt class="faint">{{ figure.label }}</dt>
        <dd :class="figure.value ? 'value' : 'faint'">{{ figure.value ?? 'not measured' }}</dd>
        <dd v-if="figure.detail" class="faint">{{ figure.detail }}</dd>
      </div>
    </dl>
    <div v-if="run.error" class="callout danger">
      <p class="message">{{ run.error.message }}</p>
      <pre v-if="run.error.record" aria-label="The record">{{ run.error.record }}</pre>
    </div>
    <p v-if="progressSentence(run)" :class="run.error ? 'faint' : 'callout warn'">
      {{ progressSentence(run) }}
    </p>
  </section>
</template>

<style scoped>
.figures {
  container-type: inline-size;
  display: grid;
  align-content: start;
  gap: 6px;
  padding: 10px 0;
}
dl {
  display: grid;
  grid-template-columns: repeat(4, auto);
  gap: 6px 8px;
}
.value {
  font-size: 18px;
  font-weight: 600;
  line-height: 1.25;
  white-space: nowrap;
}
@container (width < 320px) {
  dl {
    grid-template-columns: 1fr 1fr;
  }
}
.message,
pre {
  max-height: 160px;
  overflow-y: auto;
  white-space: pre-wrap;
}
pre {
  margin-top: 6px;
  color: var(--text);
}
</style>
