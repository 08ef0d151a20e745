<script setup lang="ts">
import { computed, ref } from 'vue'
import { planNote } from '../../../engine/analysis/plan-notes.ts'
import { mainPlanOf } from '../../../engine/analysis/stage-figures.ts'
import type { Run } from '../../../engine/model/run.ts'
import VariantTag from '../comparison/VariantTag.vue'

const INDENT_PX = 10
const DEEPEST_INDENT = 20

const props = defineProps<{ run: Run; colour: string }>()
const plans = computed(() => props.run.spark?.sqlPlans ?? [])
const chosen = ref(plans.value.findIndex(({ id }) => id === mainPlanOf(props.run)?.id))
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
          v-for="(node, index) in plans[chosen].nodes"
          :key="index"
          :style="{ paddingLeft: `${Math.min(node.depth, DEEPEST_INDENT) * INDENT_PX}px` }"
        >
          <code>{{ node.name }}</code>
          <span
            v-if="planNote(node)"
            class="fused"
            :style="{ borderColor: node.codegen === undefined ? 'var(--edge)' : colour }"
            >{{ planNote(node) }}</span
          >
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
