<script setup lang="ts">
import { computed } from 'vue'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { NOISE_NOTE } from './certainty.ts'
import { contextLine } from './wording.ts'

const props = defineProps<{ comparison: Comparison }>()
const furtherVerdicts = computed(() =>
  props.comparison.verdicts.filter(({ message }) => !props.comparison.summary.includes(message)),
)
const explanation = computed(
  () => props.comparison.verdicts.find(({ message }) => message === props.comparison.summary)?.explanation,
)
</script>

<template>
  <header>
    <p class="faint">{{ contextLine(comparison) }}</p>
    <h1 :class="{ long: comparison.summary.length > 170 }">{{ comparison.summary }}</h1>
    <p v-for="(verdict, index) in furtherVerdicts" :key="index">{{ verdict.message }}</p>
    <p v-if="explanation">{{ explanation }}</p>
    <p v-if="comparison.verdicts.some(({ time }) => time === 'same')" class="faint">{{ NOISE_NOTE }}</p>
    <p v-for="(warning, index) in comparison.warnings" :key="index" class="callout warn">{{ warning }}</p>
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
</style>
