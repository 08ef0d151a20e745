<script setup lang="ts">
import { computed } from 'vue'
import { useDraft } from '../stores/draft.ts'
import { settingFields } from './setting-fields.ts'
import { vExplain } from '../help/explain.ts'
import { meaningOf } from '../help/terms.ts'

const draft = useDraft()
const fields = computed(() => settingFields(draft.job))
</script>

<template>
  <label
    v-for="{ name, label, fallback, ...range } in fields"
    :key="name"
    v-explain="meaningOf(label)"
    class="line"
  >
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
  width: 100px;
  height: 26px;
  padding: 0 2px 0 8px;
}
input:user-invalid {
  border-color: var(--danger);
}
</style>
