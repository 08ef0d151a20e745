<script setup lang="ts">
import { ref } from 'vue'
import { stageContents, stageName } from '../../../engine/analysis/stage-figures.ts'
import type { Stage } from '../../../engine/model/run.ts'
import { stageLine, SUMMARY_HEADINGS, summaryRows } from './stage-rows.ts'

defineProps<{ stage: Stage; colour: string }>()
const isOpen = ref(false)
</script>

<template>
  <details :style="{ borderColor: colour }" @toggle="isOpen = ($event.target as HTMLDetailsElement).open">
    <summary>
      <strong>Stage {{ stageName(stage) }}</strong>
      <span v-if="stage.spark?.status !== 'ok'" class="state danger">{{ stage.spark?.status }}</span>
      <span class="faint"> {{ stageLine(stage) }}</span>
      <code>{{ stageContents(stage).join(' → ') }}</code>
    </summary>
    <template v-if="isOpen">
      <p class="faint">{{ stage.name }}</p>
      <p v-if="stage.spark?.failure" class="callout danger">{{ stage.spark.failure }}</p>
      <p v-if="summaryRows(stage).length === 0" class="faint">No task of this stage succeeded.</p>
      <div v-else class="scroll">
        <table :aria-label="`Summary of stage ${stageName(stage)}`">
          <thead>
            <tr>
              <th>For each task</th>
              <th v-for="heading in SUMMARY_HEADINGS" :key="heading" class="number">{{ heading }}</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="{ label, cells } in summaryRows(stage)" :key="label">
              <th scope="row">{{ label }}</th>
              <td v-for="(cell, index) in cells" :key="index" class="number">{{ cell }}</td>
            </tr>
          </tbody>
        </table>
      </div>
    </template>
  </details>
</template>

<style scoped src="../sweep/figure-table.css" />
<style scoped>
details {
  padding: 2px 0 2px 8px;
  border-left: 3px solid;
  overflow-wrap: anywhere;
}
summary code {
  display: block;
  font-size: 11.5px;
}
strong,
.state {
  margin-right: 6px;
}
.state {
  padding: 0 7px;
  border-radius: 9px;
  font-size: 11.5px;
}
.scroll {
  overflow-x: auto;
  overflow-wrap: normal;
}
table th,
table td {
  padding: 1px 5px;
  font-size: 11.5px;
}
</style>
