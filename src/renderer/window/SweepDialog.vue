<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'
import { DEFAULTS } from '../../../engine/model/request-limits.ts'
import { countOf } from '../../../engine/model/units.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'
import { useSweep } from '../stores/sweep.ts'
import { SWEPT_LABELS } from '../sweep/lists.ts'

defineEmits<{ close: [] }>()
const sweep = useSweep()
const draft = useDraft()
const comparisons = useComparisons()
const dialog = useTemplateRef('dialog')
onMounted(() => dialog.value!.showModal())

function start(): void {
  if ('problem' in sweep.plan) return
  dialog.value!.close()
  void comparisons.sweep(sweep.plan.over)
}
</script>

<template>
  <Teleport to="body">
    <dialog ref="dialog" aria-label="Sweep" @close="$emit('close')">
      <form @submit.prevent="start">
        <h2>Sweep</h2>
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
          budget and {{ countOf(draft.settings.repeats || DEFAULTS.sweepRepeats, 'timed repeat') }}, side
          effects included. Cancel keeps what is measured.
        </p>
        <div class="buttons">
          <button type="button" class="button" @click="dialog?.close()">Close</button>
          <button type="submit" class="button primary" :disabled="'problem' in sweep.plan">Run sweep</button>
        </div>
      </form>
    </dialog>
  </Teleport>
</template>

<style scoped>
dialog {
  width: 400px;
  padding: 18px 20px;
  border: 1px solid var(--edge);
  border-radius: 8px;
  background: var(--surface);
  color: var(--text);
}
dialog::backdrop {
  background: rgb(0 0 0 / 35%);
}
form {
  display: grid;
  gap: 8px;
}
h2 {
  font-size: 15px;
}
label {
  display: grid;
  grid-template-columns: 90px 1fr;
  align-items: center;
}
.buttons {
  display: flex;
  justify-content: end;
  gap: 8px;
}
.button {
  height: 34px;
}
</style>
