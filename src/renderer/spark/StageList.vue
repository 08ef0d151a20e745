<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Comparison } from '../../../engine/model/comparison.ts'
import VariantTag from '../comparison/VariantTag.vue'
import StageCard from './StageCard.vue'
import { stageRows } from './stage-rows.ts'

const PAGE_SIZE = 100

const props = defineProps<{ comparison: Comparison; colours: string[] }>()
const shown = ref(PAGE_SIZE)
/** The runs after the first that there is something to show for. */
const others = computed(() =>
  [...props.comparison.runs.keys()].filter((index) => index > 0 && props.comparison.runs[index].spark),
)
const against = ref(others.value.at(0))
const sides = computed(() =>
  [props.comparison.runs[0].spark && 0, against.value].filter((side) => side !== undefined),
)
const rows = computed(() => {
  const { runs, verdicts } = props.comparison
  const verdict = against.value === undefined ? undefined : verdicts[against.value - 1]
  return stageRows(
    sides.value.map((side) => runs[side]),
    verdict,
  )
})
</script>

<template>
  <section class="spark-row" aria-label="Stages" :style="{ '--columns': sides.length }">
    <header>
      <h3>Stages</h3>
      <p class="faint">
        <span class="screen-only">Open one for its tasks' quantiles. </span>As in Spark, only totals count
        failed attempts.
      </p>
      <select v-if="others.length > 1" v-model="against" class="field" aria-label="Beside the baseline">
        <option v-for="index in others" :key="index" :value="index" :label="comparison.runs[index].variant" />
      </select>
    </header>
    <div class="variant-columns wrapped sides">
      <VariantTag
        v-for="side in sides"
        :key="side"
        :name="comparison.runs[side].variant"
        :colour="colours[side]"
      />
    </div>
    <div
      v-for="({ stages, changes }, index) in rows.slice(0, shown)"
      :key="`${against} ${index}`"
      class="variant-columns pair unbroken"
    >
      <template v-for="(stage, side) in stages" :key="side">
        <StageCard v-if="stage" :stage="stage" :colour="colours[sides[side]]" />
        <p v-else class="faint">No such stage</p>
      </template>
      <p v-if="changes.length > 0 && stages.every(Boolean)" class="changes">
        <span v-for="change in changes" :key="change">{{ change }}</span>
      </p>
    </div>
    <p v-if="rows.length > shown" class="faint">
      The first {{ shown }} of {{ rows.length }}.
      <button class="link" @click="shown += PAGE_SIZE">Show more stages</button>
    </p>
  </section>
</template>

<style scoped>
.sides {
  break-after: avoid;
}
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
