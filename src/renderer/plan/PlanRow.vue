<script setup lang="ts">
import { ref, watch } from 'vue'
import type { Run } from '../../../engine/model/run.ts'
import { isPrinting } from '../comparison/printing.ts'
import { theme } from '../comparison/system-theme.ts'
import VariantTag from '../comparison/VariantTag.vue'
import type { Mark } from '../findings/mark.ts'
import MarkNote from '../findings/MarkNote.vue'
import { planCaption } from './labels.ts'
import PlanGraph from './PlanGraph.vue'

const props = defineProps<{ runs: Run[]; colours: string[]; mark?: Mark }>()
defineEmits<{ back: [] }>()
const isOpen = ref(true)
watch(
  () => props.mark,
  (mark) => (isOpen.value ||= mark?.row === 'plan'),
)

const isMarked = (run: Run): boolean => props.mark?.row === 'plan' && props.mark.variant === run.variant
</script>

<template>
  <section class="unbroken" aria-label="Plan">
    <header>
      <h3>Plan</h3>
      <p class="faint">Inspection pass · records on each edge, and calls of your functions</p>
      <button class="link" :aria-expanded="isOpen" @click="isOpen = !isOpen">
        {{ isOpen ? 'Hide plan' : 'Show plan' }}
      </button>
    </header>
    <div v-if="isOpen || isPrinting" class="variant-columns">
      <div
        v-for="(run, index) in runs"
        :key="index"
        class="panel"
        role="group"
        :aria-label="`Plan of ${run.variant}`"
      >
        <VariantTag :name="run.variant" :colour="colours[index]" />
        <PlanGraph
          v-if="run.plan"
          :plan="run.plan"
          :colour="colours[index]"
          :shuffle-colour="theme.shuffle"
          :marked-step="isMarked(run) ? mark?.step : undefined"
        />
        <p v-if="planCaption(run)" class="faint caption">{{ planCaption(run) }}</p>
        <MarkNote v-if="mark && isMarked(run)" class="note" :label="mark.label" @back="$emit('back')" />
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
.panel {
  position: relative;
}
.panel > .note {
  margin-top: 10px;
}
.caption {
  margin-top: 8px;
  text-align: center;
}
</style>
