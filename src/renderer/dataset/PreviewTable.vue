<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { DatasetPreview } from '../../../engine/model/dataset.ts'
import { countOf, formatCount } from '../../../engine/model/units.ts'
import { useActivity } from '../stores/activity.ts'
import { useDraft } from '../stores/draft.ts'
import { cellOf, valueIn } from './cells.ts'
import { hasTypeOverrides, TYPE_OVERRIDES, withType } from './read-fields.ts'
import { vOff } from '../help/explain.ts'

/** A file may have 20,480 columns, which would be a million cells. */
const PAGE_COLUMNS = 40

const NUMERIC = ['integer', 'number', 'bigint']

const props = defineProps<{ dataset: DatasetPreview }>()
const draft = useDraft()
const activity = useActivity()
const search = ref('')
const first = ref(0)

const matches = computed(() =>
  props.dataset.columns.filter(({ name }) => name.toLowerCase().includes(search.value.toLowerCase())),
)
const columns = computed(() => matches.value.slice(first.value, first.value + PAGE_COLUMNS))
const rows = computed(() =>
  props.dataset.firstRows.map((record) => columns.value.map(({ name }) => cellOf(valueIn(record, name)))),
)
const overrides = computed(() => new Map(Object.entries(draft.read.types ?? {})))
watch([search, () => matches.value.length], () => (first.value = 0))

function retype(column: string, event: Event): void {
  void draft.override(withType(draft.read, column, (event.target as HTMLSelectElement).value))
}
</script>

<template>
  <header>
    <h2>
      {{ rows.length < dataset.rows ? `First ${countOf(rows.length, 'row')}` : 'All rows' }}
      <span class="faint">as a job receives them</span>
    </h2>
    <template v-if="dataset.columns.length > PAGE_COLUMNS || search">
      <input
        v-model="search"
        class="field"
        type="search"
        placeholder="Find a column"
        aria-label="Find a column"
      />
      <span v-if="columns.length === 0" class="faint">No column matches</span>
      <span v-else class="faint"
        >{{ formatCount(first + 1) }}–{{ formatCount(first + columns.length) }} of
        {{ countOf(matches.length, 'column') }}</span
      >
      <button
        class="button"
        aria-label="Earlier columns"
        v-off="first === 0 && 'These are the first columns.'"
        @click="first -= PAGE_COLUMNS"
      >
        ‹
      </button>
      <button
        class="button"
        aria-label="Later columns"
        v-off="first + PAGE_COLUMNS >= matches.length && 'These are the last columns.'"
        @click="first += PAGE_COLUMNS"
      >
        ›
      </button>
    </template>
  </header>
  <div :key="first" class="sheet" tabindex="0" role="region" aria-label="First rows">
    <table>
      <thead>
        <tr>
          <th
            v-for="{ name, type } in columns"
            :key="name"
            scope="col"
            :class="{ number: NUMERIC.includes(type) }"
          >
            <div class="clipped" :title="name">{{ name }}</div>
            <select
              v-if="hasTypeOverrides(dataset.detected)"
              :class="['type', { faint: !overrides.has(name) }]"
              :aria-label="`Type of ${name}`"
              v-off="activity.whyBusy"
              :value="overrides.get(name) ?? ''"
              @change="retype(name, $event)"
            >
              <option value="">{{ overrides.has(name) ? 'detect' : type }}</option>
              <option v-for="choice in TYPE_OVERRIDES" :key="choice" :value="choice">as {{ choice }}</option>
            </select>
            <div v-else class="type faint">{{ type }}</div>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(cells, row) in rows" :key="row">
          <td v-for="({ text, kind }, column) in cells" :key="column" :class="kind" :title="text">
            <div class="clipped">{{ text }}</div>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
header {
  display: flex;
  align-items: center;
  gap: 8px;
  margin-bottom: -4px;
  white-space: nowrap;
}
h2 {
  flex: 1;
  font-size: 13px;
}
h2 span {
  margin-left: 8px;
  font-weight: 400;
}
input {
  width: 150px;
}
.sheet {
  flex: 1 0 190px;
  overflow: auto;
  border: 1px solid var(--rule);
  border-radius: 6px;
  contain: size;
}
table {
  min-width: 100%;
  border-spacing: 0;
}
th,
td {
  padding: 3px 12px;
  border-right: 1px solid var(--rule);
  border-bottom: 1px solid var(--rule);
  text-align: left;
}
.clipped {
  max-width: 320px;
  min-height: 1lh;
  white-space: pre;
}
:only-child > .clipped {
  max-width: none;
  contain: inline-size;
}
th.number,
.number .clipped {
  margin-left: auto;
  text-align: right;
}
th {
  position: sticky;
  z-index: 1;
  top: 0;
  background: var(--panel);
  font-weight: 600;
}
.type {
  padding: 0;
  border: 0;
  background: var(--panel);
  font-size: 12px;
  font-weight: 400;
  field-sizing: content;
}
select.type {
  /* Chromium insets a list's text. */
  margin-left: -4px;
}
.nested {
  font: 12px var(--mono);
}
.null,
.absent {
  color: var(--faint);
  font-style: italic;
}
</style>
