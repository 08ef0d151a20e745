<script setup lang="ts">
import { computed } from 'vue'
import type { Verdict } from '../../../engine/model/comparison.ts'
import type { Run } from '../../../engine/model/run.ts'
import { countOf } from '../../../engine/model/units.ts'
import { sampleStrip, stoppedFigures } from './certainty.ts'
import { accumulatorFigures, keyFigures, progressSentence } from './wording.ts'
import { vExplain } from '../help/explain.ts'
import { meaningOf } from '../help/terms.ts'

const props = defineProps<{ run: Run; runs: Run[]; verdicts: Verdict[] }>()
const figures = computed(() =>
  props.run.status === 'ok' ? keyFigures(props.run, props.runs) : stoppedFigures(props.run, props.verdicts),
)
const strip = computed(() => sampleStrip(props.run))
</script>

<template>
  <section class="figures" :aria-label="`Figures of ${run.variant}`">
    <dl v-if="figures.length > 0">
      <div v-for="figure in figures" :key="figure.label">
        <dt v-explain="meaningOf(figure.label)" class="faint">{{ figure.label }}</dt>
        <dd :class="figure.value ? 'value' : 'faint'">{{ figure.value ?? 'not measured' }}</dd>
        <dd v-if="figure.detail" class="faint">{{ figure.detail }}</dd>
      </div>
    </dl>
    <p v-if="strip" class="faint samples" :title="strip.text">
      <span>Passes {{ strip.least }}</span>
      <span class="strip" aria-hidden="true"
        ><i v-for="place in strip.places" :key="place" :style="{ left: `${place * 100}%` }" /><i
          class="median"
          :style="{ left: `${strip.median * 100}%` }"
      /></span>
      <span>{{ strip.most }}</span>
    </p>
    <p v-if="run.passes" class="faint">
      Ran {{ run.passes === 1 ? 'once' : `${countOf(run.passes, 'time')} in all` }}, side effects included.
    </p>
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
@container (width >= 420px) {
  dl:has(> :nth-child(5)) {
    grid-template-columns: repeat(5, auto);
  }
}
@container (width < 320px) {
  dl,
  dl:has(> :nth-child(5)) {
    grid-template-columns: auto auto;
  }
}
@container (270px <= width < 320px) {
  dl:has(> :nth-child(5)) {
    grid-template-columns: repeat(3, auto);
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
.samples {
  display: flex;
  align-items: center;
  gap: 8px;
  margin-top: -3px;
  font-size: 11px;
  white-space: nowrap;
}
.strip {
  position: relative;
  flex: 0 1 140px;
  height: 1px;
  background: var(--edge);
}
i {
  position: absolute;
  width: 5px;
  height: 5px;
  border-radius: 50%;
  background: var(--faint);
  opacity: 0.6;
  translate: -50% -40%;
}
.median {
  width: 2px;
  height: 11px;
  border-radius: 0;
  background: var(--text);
  opacity: 1;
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
.print .message,
.print pre {
  max-height: none;
}
</style>
