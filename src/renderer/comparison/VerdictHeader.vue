<script setup lang="ts">
import { computed } from 'vue'
import { missingColumnsWarning } from '../../../engine/analysis/missing-columns.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { NOISE_NOTE } from './certainty.ts'
import { isPrinting } from './printing.ts'
import { contextLine } from './wording.ts'

const props = defineProps<{ comparison: Comparison }>()
const furtherVerdicts = computed(() =>
  props.comparison.verdicts.filter(({ message }) => !props.comparison.summary.includes(message)),
)
const explanation = computed(
  () => props.comparison.verdicts.find(({ message }) => message === props.comparison.summary)?.explanation,
)
const mismatch = computed(() => missingColumnsWarning(props.comparison))
const warnings = computed(() => props.comparison.warnings.filter((text) => text !== mismatch.value))
</script>

<template>
  <header>
    <p class="faint">{{ contextLine(comparison) }}</p>
    <p v-if="mismatch" class="callout danger">{{ mismatch }}</p>
    <h1 :class="{ long: comparison.summary.length > 170 }">{{ comparison.summary }}</h1>
    <p v-for="(verdict, index) in furtherVerdicts" :key="index">{{ verdict.message }}</p>
    <p v-if="explanation">{{ explanation }}</p>
    <p v-if="comparison.verdicts.some(({ time }) => time === 'same')" class="faint">{{ NOISE_NOTE }}</p>
    <details v-if="warnings.length > 1" class="callout warn" :open="isPrinting">
      <summary class="clipped">
        <strong>{{ warnings.length }} warnings.</strong> {{ warnings[0] }}
      </summary>
      <p v-for="(warning, index) in warnings.slice(1)" :key="index">{{ warning }}</p>
    </details>
    <p v-else-if="warnings[0]" class="callout warn">{{ warnings[0] }}</p>
  </header>
</template>

<style scoped>
header {
  display: grid;
  gap: 6px;
  overflow-wrap: anywhere;
}
h1 {
  font-size: 19px;
  line-height: 1.35;
}
h1.long {
  font-size: 16px;
}
summary {
  cursor: pointer;
}
details[open] summary {
  white-space: normal;
}
details p {
  margin-top: 6px;
}
</style>
