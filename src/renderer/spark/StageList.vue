<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Comparison } from '../../../engine/model/comparison.ts'
import StageCard from './StageCard.vue'
import { stageRows } from './stage-rows.ts'

const PAGE_SIZE = 100

const props = defineProps<{ comparison: Comparison; colours: string[] }>()
const against = ref(0)
const shown = ref(PAGE_SIZE)
const rows = computed(() => stageRows(props.comparison.runs, props.comparison.verdicts[against.value]))
</script>

<template>
  <section
    class="spark-row"
    aria-label="Stages"
    :style="{ '--columns': Math.min(2, comparison.runs.length) }"
  >
    <header>
      <h3>Stages</h3>
      <p class="faint">Open one for its tasks' quantiles. As in Spark, only totals count failed attempts.</p>
      <select v-if="comparison.verdicts.length > 1" v-model="against" aria-label="Beside the baseline">
        <option
          v-for="({ variant }, index) in comparison.verdicts"
          :key="index"
          :value="index"
          :label="variant"
        />
      </select>
    </header>
    <div
      v-for="({ stages, changes }, index) in rows.slice(0, shown)"
      :key="`${against} ${index}`"
      class="variant-columns pair"
    >
      <template v-for="(stage, side) in stages" :key="side">
        <StageCard v-if="stage" :stage="stage" :colour="colours[side === 0 ? 0 : against + 1]" />
        <p v-else class="faint">No such stage</p>
      </template>
      <p v-if="changes.length > 0 && stages.every(Boolean)" class="changes">
        <span v-for="change in changes" :key="change">{{ change }}</span>
      </p>
    </div>
    <button v-if="rows.length > shown" class="link" @click="shown += PAGE_SIZE">Show more stages</button>
  </section>
</template>

<style scoped>
.pair {
  align-items: start;
  margin-top: 8px;
}
.changes {
  display: flex;
  flex-wrap: wrap;
  grid-column: 1 / -1;
  gap: 4px;
  margin-top: 4px;
}
.changes span {
  padding: 0 7px;
  border-radius: 9px;
  background: var(--hover);
  font-size: 11.5px;
  overflow-wrap: anywhere;
}
</style>
