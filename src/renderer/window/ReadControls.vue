<script setup lang="ts">
import type { ReadOptions } from '../../../engine/model/read-options.ts'
import { useActivity } from '../stores/activity.ts'
import { useDraft } from '../stores/draft.ts'

const FIELDS: { name: keyof ReadOptions; flag: string; choices?: unknown[] }[] = [
  { name: 'format', flag: '--format', choices: ['csv', 'json', 'jsonl', 'parquet', 'xlsx', 'text'] },
  { name: 'encoding', flag: '--encoding' },
  { name: 'delimiter', flag: '--delimiter' },
  { name: 'header', flag: '--header', choices: [true, false] },
  { name: 'skipLines', flag: '--skip-lines' },
  { name: 'quotes', flag: '--quotes', choices: ['double', 'backslash', 'none'] },
  { name: 'decimal', flag: '--decimal', choices: ['point', 'comma'] },
  { name: 'dateOrder', flag: '--date-order', choices: ['dmy', 'mdy'] },
  { name: 'sheet', flag: '--sheet' },
  { name: 'records', flag: '--records' },
]
const draft = useDraft()
const activity = useActivity()

function detected(name: keyof ReadOptions): string {
  const found: ReadOptions = draft.dataset?.detected ?? {}
  return draft.read[name] === undefined ? String(found[name] ?? 'auto').replace('\t', 'tab') : 'auto'
}

function change(name: keyof ReadOptions, event: Event): void {
  const text = (event.target as HTMLInputElement).value
  const value = name === 'header' ? text === 'true' : name === 'skipLines' ? Number(text) : text
  void draft.override({ [name]: text === '' ? undefined : value })
}
</script>

<template>
  <fieldset class="controls" :disabled="activity.busy" aria-label="How it is read">
    <label v-for="{ name, flag, choices } in FIELDS" :key="name">
      <code class="faint">{{ flag }}</code>
      <select v-if="choices" class="field" :value="draft.read[name] ?? ''" @change="change(name, $event)">
        <option value="">({{ detected(name) }})</option>
        <option v-for="choice in choices" :key="String(choice)">{{ choice }}</option>
      </select>
      <input
        v-else
        class="field"
        :value="draft.read[name]"
        :placeholder="`(${detected(name)})`"
        @change="change(name, $event)"
      />
    </label>
    <label v-if="draft.dataset">
      <code class="faint">--partition-by</code>
      <select v-model="draft.partitionBy" class="field">
        <option :value="undefined">even ranges</option>
        <option :value="{ kind: 'file' }">source file</option>
        <option v-for="{ name } in draft.dataset.columns" :key="name" :value="{ kind: 'hash', column: name }">
          hash of {{ name }}
        </option>
      </select>
    </label>
  </fieldset>
</template>

<style scoped>
.controls {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(130px, 1fr));
  gap: 6px 10px;
  margin: 0;
  padding: 0;
  border: 0;
}
.field {
  width: 100%;
}
</style>
