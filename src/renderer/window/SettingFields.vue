<script setup lang="ts">
import { computed } from 'vue'
import { LIMITS } from '../../../engine/model/request-limits.ts'
import { useDraft, type SettingName } from '../stores/draft.ts'

interface Field {
  name: SettingName
  label: string
  /** What an empty field means. */
  fallback: string
  min: number
  max?: number
  step?: 'any'
}

const draft = useDraft()
const fields = computed((): Field[] => [
  {
    name: 'partitions',
    label: 'Partitions',
    fallback: String(draft.job?.partitions ?? 'auto'),
    min: 1,
    max: LIMITS.partitions,
  },
  { name: 'workers', label: 'Workers', fallback: 'auto', min: 1, max: LIMITS.workers },
  { name: 'repeats', label: 'Repeats', fallback: 'auto', min: 1, max: LIMITS.repeats },
  { name: 'heapLimitMb', label: 'Heap limit (MB)', fallback: 'none', min: 1, max: LIMITS.heapLimitMb },
  { name: 'budgetSeconds', label: 'Budget per variant (s)', fallback: 'default', min: 0.001, step: 'any' },
])
</script>

<template>
  <label v-for="{ name, label, fallback, ...range } in fields" :key="name" class="line">
    {{ label }}
    <input
      v-model="draft.settings[name]"
      v-bind="range"
      class="field"
      type="number"
      :placeholder="fallback"
    />
  </label>
</template>

<style scoped>
input {
  width: 92px;
  height: 26px;
  padding: 0 2px 0 8px;
}
input:user-invalid {
  border-color: var(--danger);
}
</style>
