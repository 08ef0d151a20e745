<script setup lang="ts" generic="Value extends string">
import { useId } from 'vue'
import { vExplain } from '../help/explain.ts'
import { meaningOf } from '../help/terms.ts'

defineProps<{ label: string; choices: Record<Value, string> }>()
const chosen = defineModel<Value>({ required: true })
const name = useId()
</script>

<template>
  <div class="switch" role="radiogroup" :aria-label="label">
    <label v-for="(text, value) in choices" :key="value" v-explain="meaningOf(String(text))">
      <input v-model="chosen" type="radio" :name="name" :value="value" />{{ text }}
    </label>
  </div>
</template>

<style scoped>
.switch {
  display: flex;
  padding: 2px;
  border-radius: 6px;
  background: var(--hover);
  font-size: 12px;
}
label {
  position: relative;
  padding: 1px 8px;
  border-radius: 4px;
  color: var(--faint);
  white-space: nowrap;
}
label:has(:checked) {
  background: var(--surface);
  box-shadow: 0 0 0 1px var(--rule);
  color: var(--text);
}
label:has(:focus-visible) {
  outline: 2px solid var(--focus);
}
input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  margin: 0;
  cursor: pointer;
  opacity: 0;
}
</style>
