<script setup lang="ts">
import type { Run } from '../../../engine/model/run.ts'
import { accumulatorFigures, keyFigures, progressSentence } from './wording.ts'

defineProps<{ run: Run; runs: Run[] }>()
</script>

<template>
  <section class="figures" :aria-label="`Figures of ${run.variant}`">
    <dl v-if="run.status === 'ok'">
      <div v-for="figure in keyFigures(run, runs)" :key="figure.label">
        <dt class="faint">{{ figure.label }}</dt>
        <dd :class="figure.value ? 'value' : 'faint'">{{ figure.value ?? 'not measured' }}</dd>
        <dd v-if="figure.detail" class="faint">{{ figure.detail }}</dd>
      </div>
    </dl>
    <dl v-if="run.accumulators?.length" class="accumulators" aria-label="Accumulators">
      <div v-for="({ label, value }, index) in accumulatorFigures(run)" :key="index">
        <dt class="faint">
          Accumulator <code>{{ label }}</code>
        </dt>
        <dd>
          <strong>{{ value }}</strong>
        </dd>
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
dl:has(> :nth-child(5)) {
  grid-template-columns: repeat(auto-fit, minmax(88px, 1fr));
}
@container (width < 320px) {
  dl,
  dl:has(> :nth-child(5)) {
    grid-template-columns: auto auto;
  }
}
@container (width < 200px) {
  .value {
    font-size: 15px;
  }
}
.figures > .accumulators {
  display: block;
}
.accumulators > div {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  gap: 0 8px;
  overflow-wrap: anywhere;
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
