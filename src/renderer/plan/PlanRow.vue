<script setup lang="ts">
import { ref } from 'vue'
import type { Run } from '../../../engine/model/run.ts'
import { theme } from '../comparison/system-theme.ts'
import VariantTag from '../comparison/VariantTag.vue'
import { planCaption } from './labels.ts'
import PlanGraph from './PlanGraph.vue'

defineProps<{ runs: Run[]; colours: string[] }>()
const isOpen = ref(true)
</script>

<template>
  <section aria-label="Plan">
    <header>
      <h3>Plan</h3>
      <p class="faint">Inspection pass · records on each edge, and calls of your functions</p>
      <button class="link" :aria-expanded="isOpen" @click="isOpen = !isOpen">
        {{ isOpen ? 'Hide plan' : 'Show plan' }}
      </button>
    </header>
    <div v-if="isOpen" class="variant-columns">
      <div v-for="(run, index) in runs" :key="index" role="group" :aria-label="`Plan of ${run.variant}`">
        <VariantTag :name="run.variant" :colour="colours[index]" />
        <PlanGraph
          v-if="run.plan"
          :plan="run.plan"
          :colour="colours[index]"
          :shuffle-colour="theme.shuffle"
        />
        <p v-if="planCaption(run)" class="faint caption">{{ planCaption(run) }}</p>
      </div>
    </div>
  </section>
</template>

<style scoped>
section {
  padding: 8px 0 14px;
  border-top: 1px solid var(--rule);
}
header {
  display: grid;
  grid-template-columns: auto 1fr auto;
  align-items: center;
  gap: 12px;
}
h3 {
  font-size: 14px;
}
.caption {
  margin-top: 8px;
  text-align: center;
}
</style>
