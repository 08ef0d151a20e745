<script setup lang="ts">
import { computed, onMounted, useTemplateRef } from 'vue'
import type { RerunPlan } from '../../workbench/history/api.ts'
import SourceListing from '../comparison/SourceListing.vue'
import { useDraft } from '../stores/draft.ts'
import { useHistory } from '../stores/history.ts'

const props = defineProps<{ id: string; plan: RerunPlan }>()
const history = useHistory()
const draft = useDraft()
const dialog = useTemplateRef('dialog')
const otherData = computed(() => (props.plan.missingData ? draft.dataset?.path : undefined))
onMounted(() => dialog.value!.showModal())

function run(): void {
  void history.runAgreed(props.id, otherData.value)
  history.asking = undefined
}
</script>

<template>
  <Teleport to="body">
    <dialog ref="dialog" aria-label="Run this again?" @close="history.asking = undefined">
      <h2>Run this again?</h2>
      <p v-for="caution in plan.cautions" :key="caution" class="callout warn">{{ caution }}</p>
      <p v-if="plan.missingData" class="callout warn">
        There is no dataset at {{ plan.missingData }}.
        {{
          otherData
            ? `It will run on the open one, ${otherData}.`
            : 'Open a dataset first, and it will run on that.'
        }}
      </p>
      <template v-for="({ path, source }, index) in plan.sources" :key="index">
        <code>{{ path }}</code>
        <SourceListing :source="source" class="source" />
      </template>
      <p class="faint">{{ plan.settings.join(' · ') }}</p>
      <div class="buttons">
        <button class="button" autofocus @click="dialog?.close()">Don’t run</button>
        <button class="button primary" :disabled="!!plan.missingData && !otherData" @click="run">
          Run this code
        </button>
      </div>
    </dialog>
  </Teleport>
</template>

<style scoped>
dialog {
  width: 820px;
  padding: 18px 20px;
  border: 1px solid var(--edge);
  border-radius: 8px;
  background: var(--surface);
  color: var(--text);
  overflow-wrap: anywhere;
}
dialog[open] {
  display: flex;
  flex-direction: column;
  gap: 8px;
}
dialog::backdrop {
  background: rgb(0 0 0 / 35%);
}
h2 {
  font-size: 15px;
}
.source {
  min-height: 60px;
}
/* Code that sat past the right edge would be agreed to unseen. */
.source :deep(pre) {
  white-space: pre-wrap;
}
.source :deep(.numbers) {
  display: none;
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
