<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue'
import type { ReadOptions } from '../../../engine/model/read-options.ts'
import { useActivity } from '../stores/activity.ts'
import { useDraft } from '../stores/draft.ts'
import {
  changeFrom,
  describeReading,
  optionText,
  readFields,
  repeatedOptions,
  type ReadField,
} from './read-fields.ts'
import { vOff } from '../help/explain.ts'

const draft = useDraft()
const activity = useActivity()
const fields = computed(() => readFields(draft.read, draft.detected))
const repeated = computed(() => repeatedOptions(draft.read))
const isOpen = ref(false)
watchEffect(() => {
  if (draft.refusal?.tone === 'danger') isOpen.value = true
})

const isRepeated = (name: keyof ReadOptions): boolean => name === 'nulls' || name === 'types'

function unset({ name, usual = 'auto' }: ReadField): string {
  if (isRepeated(name)) return usual
  const found: ReadOptions = draft.dataset?.detected ?? {}
  return `(${draft.read[name] === undefined ? optionText(found[name] ?? usual) : usual})`
}

function change(name: keyof ReadOptions, event: Event): void {
  const control = event.target as HTMLInputElement
  void draft.override(changeFrom(draft.read, name, control.value))
  if (isRepeated(name)) control.value = ''
}
</script>

<template>
  <details :open="isOpen" @toggle="isOpen = ($event.target as HTMLDetailsElement).open">
    <summary class="clipped">
      <strong>How it is read</strong>
      <span class="faint">{{ describeReading(draft.dataset?.detected) }}</span>
    </summary>
    <fieldset v-off="activity.whyBusy" aria-label="How it is read">
      <label v-for="field in fields" :key="field.name" :title="field.hint">
        <code :class="{ faint: draft.read[field.name] === undefined }">{{ field.flag }}</code>
        <select
          v-if="field.choices"
          class="field"
          :value="optionText(draft.read[field.name])"
          @change="change(field.name, $event)"
        >
          <option value="">{{ unset(field) }}</option>
          <option v-for="choice in field.choices" :key="choice" :value="choice">{{ choice }}</option>
        </select>
        <input
          v-else
          class="field"
          :value="isRepeated(field.name) ? '' : optionText(draft.read[field.name])"
          :placeholder="unset(field)"
          @change="change(field.name, $event)"
        />
      </label>
    </fieldset>
  </details>
  <ul v-if="repeated.length > 0">
    <li v-for="{ label, removal } in repeated" :key="label">
      <code class="clipped">{{ label }}</code>
      <button
        class="link"
        :aria-label="`Remove ${label}`"
        v-off="activity.whyBusy"
        @click="draft.override(removal)"
      >
        Remove
      </button>
    </li>
  </ul>
</template>

<style scoped>
summary span {
  margin-left: 8px;
}
fieldset {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(128px, 1fr));
  gap: 6px 10px;
  margin: 6px 0 2px;
  padding: 0;
  border: 0;
}
.field {
  width: 100%;
  padding: 0 6px;
  text-overflow: ellipsis;
}
ul {
  display: flex;
  flex-wrap: wrap;
  gap: 6px;
}
li {
  display: flex;
  gap: 10px;
  max-width: 100%;
  padding: 2px 8px;
  border-radius: 5px;
  background: var(--hover);
}
</style>
