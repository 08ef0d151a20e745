<script setup lang="ts">
import { DEFAULTS } from '../../../engine/model/request-limits.ts'
import { countOf } from '../../../engine/model/units.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'
import { useSweep } from '../stores/sweep.ts'
import { SWEPT_LABELS } from './lists.ts'
import ModalForm from '../window/ModalForm.vue'

const emit = defineEmits<{ close: [] }>()
const sweep = useSweep()
const draft = useDraft()
const comparisons = useComparisons()

function start(): void {
  if ('problem' in sweep.plan) return
  emit('close')
  void comparisons.sweep(sweep.plan.over)
}
</script>

<template>
  <ModalForm
    title="Sweep"
    action="Run sweep"
    :obstacle="'problem' in sweep.plan ? sweep.plan.problem : undefined"
    @close="emit('close')"
    @submit="start"
  >
    <p class="faint">Compares the variants at every combination of these lists, and names the best.</p>
    <label v-for="(label, key) in SWEPT_LABELS" :key="key">
      {{ label }}
      <input
        class="field"
        :value="sweep.lists[key]"
        placeholder="as in Settings"
        @input="sweep.typed[key] = ($event.target as HTMLInputElement).value"
      />
    </label>
    <p v-if="'problem' in sweep.plan" class="callout warn" aria-live="polite">{{ sweep.plan.problem }}</p>
    <p v-else class="callout" aria-live="polite">
      <strong>{{ countOf(sweep.plan.settings, 'setting') }}</strong>. At each, every variant has its whole
      budget and {{ countOf(draft.settings.repeats || DEFAULTS.sweepRepeats, 'timed repeat') }}, side effects
      included. Cancel keeps what is measured.
    </p>
  </ModalForm>
</template>

<style scoped>
label {
  display: grid;
  grid-template-columns: 90px 1fr;
  align-items: center;
}
</style>
