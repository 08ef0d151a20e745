<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Verdict } from '../../../engine/model/comparison.ts'
import type { Run } from '../../../engine/model/run.ts'
import { countOf } from '../../../engine/model/units.ts'
import VariantTag from '../comparison/VariantTag.vue'
import MarkedRecord from './MarkedRecord.vue'
import { previewRows, recordTables, whyNoPreview } from './preview.ts'

const FIRST_ROWS = 5
const MAX_LACKED = 4

const props = defineProps<{ runs: Run[]; verdicts: Verdict[]; colours: string[] }>()
const showsAll = ref(false)
const sampled = computed(() => props.runs.filter(({ preview }) => preview))
const rows = computed(() => previewRows(sampled.value.map(({ preview }) => preview!)))
const isCompared = computed(() =>
  sampled.value.map(
    (run) => props.verdicts.find(({ variant }) => variant === run.variant)?.output !== 'reordered',
  ),
)
const tables = computed(() =>
  recordTables(
    sampled.value.map(({ preview }) => preview!),
    isCompared.value,
  ),
)
const tableOf = (run: Run): (typeof tables.value)[number] => tables.value[sampled.value.indexOf(run)]
const onlyReordered = computed(
  () => isCompared.value.includes(false) && props.verdicts.every(({ output }) => output !== 'different'),
)
const shown = computed(() => (showsAll.value ? rows.value : rows.value.slice(0, FIRST_ROWS)))
const note = computed(() => {
  if (sampled.value.length === 0) return [...new Set(props.runs.map(whyNoPreview))].join(' ')
  const differing = rows.value.filter(({ differs }) => differs).length
  return [
    `The first ${countOf(rows.value.length, 'record')} in collected order`,
    sampled.value.length > 1 &&
      (differing === 0
        ? 'no field differs'
        : onlyReordered.value
          ? 'the same records come in another order'
          : `${differing} with differences from ${sampled.value[0].variant}, marked`),
  ]
    .filter(Boolean)
    .join(' · ')
})

const cellsOf = (run: Run): (typeof rows.value)[number]['cells'] =>
  shown.value.map(({ cells }) => cells[sampled.value.indexOf(run)])
</script>

<template>
  <section class="spark-row unbroken" aria-label="First output records">
    <header>
      <h3>Output</h3>
      <p class="faint">{{ note }}</p>
      <button v-if="rows.length > FIRST_ROWS" class="link" @click="showsAll = !showsAll">
        Show {{ showsAll ? FIRST_ROWS : `all ${rows.length}` }}
      </button>
    </header>
    <div
      v-if="sampled.length > 0"
      class="variant-columns"
      :style="{ '--rows': Math.max(1, shown.length) + 1 }"
    >
      <div
        v-for="(run, index) in runs"
        :key="index"
        class="records"
        role="group"
        :aria-label="`Records of ${run.variant}`"
      >
        <div><VariantTag :name="run.variant" :colour="colours[index]" /></div>
        <p v-if="!run.preview?.length" class="faint none">
          {{ run.preview ? 'It gave no records.' : whyNoPreview(run) }}
        </p>
        <div v-else-if="tableOf(run).columns.length > 0" class="table" tabindex="0">
          <table>
            <thead>
              <tr>
                <th v-for="name in tableOf(run).columns" :key="name" scope="col">{{ name }}</th>
              </tr>
            </thead>
            <tbody>
              <tr v-for="(cells, position) in tableOf(run).rows.slice(0, shown.length)" :key="position">
                <td v-for="({ text, differs }, at) in cells" :key="at" :title="text">
                  <mark v-if="differs">{{ text ?? 'missing' }}</mark>
                  <template v-else>{{ text }}</template>
                </td>
                <td v-if="!cells" :colspan="tableOf(run).columns.length"><em>no record</em></td>
              </tr>
            </tbody>
          </table>
        </div>
        <template v-else>
          <p v-for="(cell, position) in cellsOf(run)" :key="position" class="record">
            <span class="faint">{{ position }}</span>
            <code v-if="cell">
              <MarkedRecord
                :parts="cell.parts.map((part) => ({ ...part, differs: part.differs && !onlyReordered }))"
              />
              <em v-if="cell.lacks.length > 0 && !onlyReordered"
                >lacks {{ cell.lacks.slice(0, MAX_LACKED).join(', ')
                }}{{ cell.lacks.length > MAX_LACKED ? '…' : '' }}</em
              >
            </code>
            <em v-else>no record</em>
          </p>
        </template>
      </div>
    </div>
  </section>
</template>

<style scoped>
header > .link {
  margin-left: auto;
}
/* Records at one position stay level, however they wrap. */
.records {
  display: grid;
  grid-row: span var(--rows);
  grid-template: subgrid / minmax(0, 1fr);
}
.table {
  grid-row: 2 / -1;
  overflow-x: auto;
}
table {
  width: 100%;
  border-collapse: collapse;
  font-size: 12px;
}
th,
td {
  max-width: 220px;
  padding: 2px 10px 2px 0;
  overflow: hidden;
  border-bottom: 1px solid var(--rule);
  text-align: left;
  text-overflow: ellipsis;
  white-space: pre;
}
mark {
  background: var(--danger-wash);
  color: var(--danger);
}
.none {
  grid-row: 2 / -1;
}
.record {
  display: flex;
  align-items: baseline;
  gap: 8px;
  padding: 2px 0;
  border-top: 1px solid var(--rule);
}
code {
  font-size: 11.5px;
  overflow-wrap: anywhere;
}
em {
  display: block;
  color: var(--danger);
}
</style>
