<script setup lang="ts">
import { computed, ref } from 'vue'
import { planFigures, planNote } from '../../../engine/analysis/plan-notes.ts'
import { mainPlanOf } from '../../../engine/analysis/stage-figures.ts'
import type { Run } from '../../../engine/model/run.ts'
import VariantTag from '../comparison/VariantTag.vue'
import { planRows } from './plan-rails.ts'

const LANE_PX = 11
const LAST_LANE = 20
const x = (lane: number): number => 5 + Math.min(lane, LAST_LANE) * LANE_PX

const props = defineProps<{ run: Run; colour: string }>()
const plans = computed(() => props.run.spark?.sqlPlans ?? [])
const chosen = ref(plans.value.findIndex(({ id }) => id === mainPlanOf(props.run)?.id))
const rows = computed(() => planRows(plans.value[chosen.value]))
const settings = computed(() => Object.entries(props.run.spark?.settings ?? {}).sort())
</script>

<template>
  <div class="application" role="group" :aria-label="`Queries and settings of ${run.variant}`">
    <VariantTag :name="run.variant" :colour="colour" />
    <p v-if="!run.spark" class="faint">It did not run on Spark.</p>
    <p v-else-if="plans.length === 0" class="faint">It ran no SQL or DataFrame query.</p>
    <template v-else>
      <select v-if="plans.length > 1" v-model="chosen" aria-label="Query">
        <option v-for="({ id }, index) in plans" :key="id" :value="index">Query {{ id }}</option>
      </select>
      <ol aria-label="Physical plan" tabindex="0">
        <li
          v-for="({ node, lane, parentLane, passing, hasInputs }, index) in rows"
          :key="index"
          :style="{ paddingLeft: `${x(lane) + 10}px` }"
        >
          <svg aria-hidden="true" :width="x(lane) + 6" :stroke="colour">
            <line v-for="other in passing" :key="other" :x1="x(other)" :x2="x(other)" y1="0" y2="100%" />
            <line v-if="parentLane !== undefined" :x1="x(parentLane)" :x2="x(lane)" y1="0" y2="10" />
            <line v-if="hasInputs" :x1="x(lane)" :x2="x(lane)" y1="10" y2="100%" />
            <circle :cx="x(lane)" cy="10" r="3.5" :fill="colour" />
          </svg>
          <code>{{ node.name }}</code>
          <span
            v-if="planNote(node)"
            class="fused"
            :style="{ borderColor: node.codegen === undefined ? 'var(--edge)' : colour }"
            >{{ planNote(node) }}</span
          >
          <span class="faint figures">{{ planFigures(node) }}</span>
        </li>
      </ol>
    </template>
    <details v-if="settings.length > 0">
      <summary>Settings that bear on speed</summary>
      <code v-for="[name, value] in settings" :key="name" class="setting">{{ name }} = {{ value }}</code>
    </details>
  </div>
</template>

<style scoped>
.application {
  display: grid;
  align-content: start;
  gap: 6px;
  overflow-wrap: anywhere;
}
select {
  justify-self: start;
}
ol {
  max-height: 420px;
  margin: 0;
  padding: 0;
  overflow-y: auto;
  list-style: none;
}
li {
  position: relative;
}
svg {
  position: absolute;
  top: 0;
  left: 0;
  height: 100%;
}
.figures {
  margin-left: 8px;
}
.fused {
  display: inline-block;
  margin-left: 8px;
  padding: 0 6px;
  border: 1px solid;
  border-radius: 9px;
  font-size: 11px;
}
.setting {
  display: block;
}
.print ol {
  max-height: none;
}
</style>
