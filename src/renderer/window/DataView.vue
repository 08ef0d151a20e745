<script setup lang="ts">
import { countOf } from '../../../engine/model/units.ts'
import { useDraft } from '../stores/draft.ts'
import ReadControls from './ReadControls.vue'

const draft = useDraft()

/** A record that is no object, such as a line of text, is its own only cell. */
function cellOf(record: unknown, column: string): unknown {
  return typeof record === 'object' && record !== null ? (record as Record<string, unknown>)[column] : record
}

function textOf(cell: unknown): string {
  return typeof cell === 'string' ? cell : JSON.stringify(cell ?? null)
}

function kindOf(cell: unknown): string {
  return cell === null || cell === undefined ? 'missing' : typeof cell
}
</script>

<template>
  <div v-if="draft.dataset" class="page">
    <header>
      <h1>{{ draft.dataset.name }}</h1>
      <p class="faint">
        The first {{ draft.dataset.firstRows.length }} of {{ countOf(draft.dataset.rows, 'row') }}, as a job
        receives them
      </p>
    </header>
    <ReadControls />
    <p v-for="(warning, index) in draft.dataset.warnings" :key="index" class="callout warn">{{ warning }}</p>
    <div class="sheet" tabindex="0" role="region" aria-label="First rows">
      <table>
        <thead>
          <tr>
            <th
              v-for="{ name, type } in draft.dataset.columns"
              :key="name"
              scope="col"
              class="clipped"
              :title="name"
            >
              {{ name }}<span class="faint">{{ type }}</span>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(record, index) in draft.dataset.firstRows" :key="index">
            <td
              v-for="{ name } in draft.dataset.columns"
              :key="name"
              :class="['clipped', kindOf(cellOf(record, name))]"
              :title="textOf(cellOf(record, name))"
            >
              {{ textOf(cellOf(record, name)) }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
  <div v-else-if="draft.dataPath" class="page">
    <h1>{{ draft.dataPath }}</h1>
    <p class="callout danger" role="alert">{{ draft.refusal }}</p>
    <ReadControls />
    <p><button class="button" @click="draft.override({})">Read again</button></p>
  </div>
  <div v-else class="empty">
    <p v-if="draft.job?.hasData">{{ draft.job.name }} brings its own data, which is read when it runs.</p>
    <p v-else>Open a dataset, or drop one here, to see its first rows.</p>
    <button v-if="draft.job?.dataPath" class="button" @click="draft.open('dataset', draft.job.dataPath)">
      Open the job's dataset
    </button>
  </div>
</template>

<style scoped>
.sheet {
  overflow: auto;
  border: 1px solid var(--rule);
  border-radius: 6px;
}
table {
  min-width: 100%;
  border-spacing: 0;
}
th,
td {
  max-width: 320px;
  padding: 4px 12px;
  border-right: 1px solid var(--rule);
  border-bottom: 1px solid var(--rule);
  text-align: left;
}
th {
  position: sticky;
  top: 0;
  background: var(--panel);
  font-weight: 600;
}
th span {
  display: block;
  font-weight: 400;
}
.number {
  text-align: right;
}
.missing {
  color: var(--faint);
  font-style: italic;
}
</style>
