<script setup lang="ts">
import { computed } from 'vue'
import type { Sweep } from '../../../engine/model/sweep.ts'
import { NOISE_NOTE } from '../comparison/certainty.ts'
import { sweepRows } from './table.ts'

const MAX_UNFOLDED_ROWS = 12

const props = defineProps<{ sweep: Sweep; colours: string[] }>()
const rows = computed(() => sweepRows(props.sweep))
const anySame = computed(() =>
  props.sweep.points.some(({ runs }) => runs.some(({ time }) => time === 'same')),
)
</script>

<template>
  <details :open="rows.length <= MAX_UNFOLDED_ROWS">
    <summary>Every setting, as a table</summary>
    <table aria-label="Every setting">
      <thead>
        <tr>
          <th>Setting</th>
          <th>Variant</th>
          <th class="number">Median</th>
          <th class="number">Passes</th>
          <th class="number">Live heap</th>
          <th class="number">Setups</th>
          <th>Against the baseline</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="(row, index) in rows"
          :key="index"
          :class="{ first: row.isFirstOfSetting, best: row.isBest }"
        >
          <th v-if="row.isFirstOfSetting" :rowspan="colours.length" scope="rowgroup">{{ row.setting }}</th>
          <td class="variant">
            <span class="swatch" :style="{ background: colours[index % colours.length] }" /><code>{{
              row.variant
            }}</code>
          </td>
          <td class="number"><span v-if="row.isBest" class="badge good">best</span>{{ row.time }}</td>
          <td class="number faint">{{ row.spread }}</td>
          <td class="number">{{ row.heap }}</td>
          <td class="number">{{ row.setups }}</td>
          <td>
            <span v-for="{ text, tone } in row.badges" :key="text" :class="['badge', tone ?? 'plain']">{{
              text
            }}</span>
            <span v-if="row.error" class="faint">{{ row.error }}</span>
          </td>
        </tr>
      </tbody>
    </table>
    <p v-if="anySame" class="faint">{{ NOISE_NOTE }}</p>
  </details>
</template>

<style scoped src="./figure-table.css" />
<style scoped>
details {
  overflow-x: auto;
  overflow-wrap: normal;
}
.variant {
  white-space: nowrap;
}
tbody th {
  min-width: 96px;
}
.first {
  border-top: 1px solid var(--rule);
}
.best > td {
  background: var(--panel);
  font-weight: 600;
}
</style>
