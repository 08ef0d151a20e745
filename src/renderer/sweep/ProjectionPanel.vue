<script setup lang="ts">
import { computed, reactive } from 'vue'
import type { Comparison, Settings } from '../../../engine/model/comparison.ts'
import { breakEvenLines, firstTarget, projectionTable } from './projection-table.ts'

const props = defineProps<{ comparison: Comparison; settings: Settings; colours: string[] }>()
const fields = reactive(firstTarget(props.comparison, props.settings))
const table = computed(() => projectionTable(props.comparison, props.settings, fields))
</script>

<template>
  <section class="unbroken" aria-label="Projection">
    <header>
      <h3>Projection</h3>
      <span class="badge warn">projected, not measured</span>
      <label
        ><input v-model="fields.rowFactor" class="field" type="number" min="0" step="any" /> times the
        rows</label
      >
      <label>on <input v-model="fields.cores" class="field" type="number" min="1" /> cores</label>
      <label>
        in
        <input
          v-model="fields.partitions"
          aria-label="Projected partition count"
          class="field"
          type="number"
          min="1"
          :placeholder="String(settings.partitions)"
        />
        partitions
      </label>
    </header>
    <p v-if="'problem' in table" class="callout warn">{{ table.problem }}</p>
    <template v-else>
      <table aria-label="Projected figures">
        <thead>
          <tr>
            <th>{{ table.heading }}</th>
            <th class="number">Time</th>
            <th class="number">Setups</th>
            <th class="number">Open connections</th>
            <th class="number">Memory of a task</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="({ variant, differs, figures }, index) in table.rows" :key="index">
            <th scope="row">
              <span class="swatch" :style="{ background: colours[index] }" /><code>{{ variant }}</code>
              <span v-if="differs" class="badge danger differs">different output</span>
            </th>
            <td v-if="typeof figures === 'string'" colspan="4" class="number faint">{{ figures }}</td>
            <template v-else>
              <td v-for="(figure, column) in figures" :key="column" class="number">{{ figure }}</td>
            </template>
          </tr>
        </tbody>
      </table>
      <p v-for="line in breakEvenLines(comparison.verdicts)" :key="line">{{ line }}</p>
      <div class="faint">
        <strong>It assumes:</strong>
        <ul>
          <li v-for="assumption in table.assumptions" :key="assumption">{{ assumption }}</li>
        </ul>
      </div>
    </template>
  </section>
</template>

<style scoped src="./figure-table.css" />
<style scoped>
section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  padding: 10px 0 14px;
  border-top: 1px solid var(--rule);
  overflow-wrap: anywhere;
}
header {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 6px 8px;
}
h3 {
  font-size: 14px;
}
header > .badge {
  margin-right: auto;
}
input {
  width: 76px;
  height: 26px;
  padding: 0 2px 0 8px;
}
.differs {
  margin-left: 8px;
}
ul {
  padding-left: 16px;
  list-style: disc;
}
</style>
