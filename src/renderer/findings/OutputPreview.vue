<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Verdict } from '../../../engine/model/comparison.ts'
import type { Run } from '../../../engine/model/run.ts'
import { countOf } from '../../../engine/model/units.ts'
import VariantTag from '../comparison/VariantTag.vue'
import MarkedRecord from './MarkedRecord.vue'
import { previewRows, whyNoPreview } from './preview.ts'

const FIRST_ROWS = 5
const MAX_LACKED = 4

const props = defineProps<{ runs: Run[]; verdicts: Verdict[]; colours: string[] }>()
const showsAll = ref(false)
const sampled = computed(() => props.runs.filter(({ preview }) => preview))
const rows = computed(() => previewRows(sampled.value.map(({ preview }) => preview!)))
const shown = computed(() => (showsAll.value ? rows.value : rows.value.slice(0, FIRST_ROWS)))
const note = computed(() => {
  if (sampled.value.length === 0) return [...new Set(props.runs.map(whyNoPreview))].join(' ')
  const differing = rows.value.filter(({ differs }) => differs).length
  return [
    `The first ${countOf(rows.value.length, 'record')} in collected order`,
    sampled.value.length > 1 &&
      (differing === 0
        ? 'no field differs'
        : `${differing} with differences from ${sampled.value[0].variant}, marked`),
    differing > 0 &&
      props.verdicts.some(({ output }) => output === 'reordered') &&
      'a reordered output differs by position only',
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
        <template v-else>
          <p v-for="(cell, position) in cellsOf(run)" :key="position" class="record">
            <span class="faint">{{ position }}</span>
            <code v-if="cell">
              <MarkedRecord :parts="cell.parts" />
              <em v-if="cell.lacks.length > 0"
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
