<script setup lang="ts">
import { computed } from 'vue'
import { notCheckedLines } from '../../../engine/analysis/not-checked.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { countOf } from '../../../engine/model/units.ts'
import { isPrinting } from '../comparison/printing.ts'

const props = defineProps<{ comparison: Comparison }>()
const lines = computed(() => notCheckedLines(props.comparison))
const codes = computed(() => new Set(props.comparison.notChecked?.map(({ code }) => code)).size)
</script>

<template>
  <details v-if="lines.length > 0" class="not-checked faint" :open="isPrinting">
    <summary>Not checked: {{ countOf(codes, 'kind') }} of fault</summary>
    <ul>
      <li v-for="line in lines" :key="line">{{ line }}</li>
    </ul>
  </details>
</template>

<style scoped>
ul {
  margin: 4px 0 0;
}
</style>
