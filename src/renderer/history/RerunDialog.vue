<script setup lang="ts">
import { computed } from 'vue'
import type { RerunPlan } from '../../workbench/history/api.ts'
import SourceListing from '../comparison/SourceListing.vue'
import { useDraft } from '../stores/draft.ts'
import { useHistory } from '../stores/history.ts'
import ModalForm from '../window/ModalForm.vue'

const props = defineProps<{ id: string; plan: RerunPlan }>()
const history = useHistory()
const draft = useDraft()
const otherData = computed(() => (props.plan.missingData ? draft.dataset?.path : undefined))

function run(): void {
  void history.runAgreed(props.id, otherData.value)
  history.asking = undefined
}
</script>

<template>
  <ModalForm
    title="Run this again?"
    action="Run this code"
    dismissal="Don’t run"
    width="wide"
    :obstacle="plan.missingData && !otherData ? 'The dataset has gone. Open another one first.' : undefined"
    @close="history.asking = undefined"
    @submit="run"
  >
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
  </ModalForm>
</template>

<style scoped>
.source {
  max-height: 50vh;
}
/* Code that sat past the right edge would be agreed to unseen. */
.source :deep(pre) {
  white-space: pre-wrap;
}
.source :deep(.numbers) {
  display: none;
}
</style>
