<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Verdict } from '../../../engine/model/comparison.ts'
import { differenceTable } from './difference.ts'
import MarkedRecord from './MarkedRecord.vue'

const FIRST_ROWS = 3

const props = defineProps<{ verdict: Verdict; colourOf: (variant: string) => string | undefined }>()
const table = computed(() => differenceTable(props.verdict))
const showsAll = ref(false)
</script>

<template>
  <section
    v-if="table"
    :class="{ different: table.isDifferent }"
    :aria-label="`Output of ${verdict.variant}`"
  >
    <header>
      <h3>{{ table.title }}</h3>
      <span v-if="table.rows.length > 0" class="faint"># is the collected position, from 0</span>
      <button v-if="table.rows.length > FIRST_ROWS" class="link" @click="showsAll = !showsAll">
        Show the first {{ showsAll ? FIRST_ROWS : table.rows.length }}
      </button>
    </header>
    <table v-if="table.rows.length > 0">
      <thead>
        <tr>
          <th v-for="(name, side) in [verdict.baseline, verdict.variant]" :key="side" scope="col">
            <span class="swatch" :style="{ background: colourOf(name) }" /><code>{{ name }}</code>
            <span class="faint"> · {{ table.headings[side] }}</span>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, index) in showsAll ? table.rows : table.rows.slice(0, FIRST_ROWS)" :key="index">
          <td v-for="(cell, side) in row" :key="side">
            <div v-if="cell">
              <span class="faint">{{ cell.position }}</span>
              <code><MarkedRecord :parts="cell.parts" /></code>
            </div>
          </td>
        </tr>
      </tbody>
    </table>
    <p v-for="note in table.notes" :key="note" class="faint">{{ note }}</p>
  </section>
</template>

<style scoped>
section {
  margin-top: 8px;
  padding: 4px 10px 5px;
  border-left: 3px solid var(--faint);
  border-radius: 0 5px 5px 0;
  background: var(--panel);
  overflow-wrap: anywhere;
}
.different {
  border-color: var(--danger);
}
.different h3 {
  color: var(--danger);
}
header {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  gap: 0 10px;
}
header > .link {
  margin-left: auto;
}
h3 {
  font-size: 13px;
}
table {
  width: 100%;
  border-collapse: collapse;
  table-layout: fixed;
}
th,
td {
  padding: 1px 12px 1px 0;
  font-weight: 400;
  text-align: left;
  vertical-align: top;
}
td {
  border-top: 1px solid var(--rule);
}
td > div {
  display: flex;
  align-items: baseline;
  gap: 8px;
}
td span {
  flex: none;
}
.swatch {
  display: inline-block;
  margin-right: 4px;
}
</style>
