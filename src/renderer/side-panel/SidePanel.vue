<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue'
import { useActivity } from '../stores/activity.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'
import { useEditor } from '../stores/editor.ts'
import { useScreen } from '../stores/screen.ts'
import DatasetPicker from './DatasetPicker.vue'
import JobPicker from './JobPicker.vue'
import RunControl from './RunControl.vue'
import SettingFields from './SettingFields.vue'
import SparkFields from './SparkFields.vue'
import VariantPicker from './VariantPicker.vue'
import { vOff } from '../help/explain.ts'

const activity = useActivity()
const comparisons = useComparisons()
const draft = useDraft()
const editor = useEditor()
const screen = useScreen()
/** Event logs and recordings are only read, so no dataset, job or setting applies to them. */
const showsLogs = computed(() => {
  const { current } = comparisons
  return (
    screen.view === 'comparison' &&
    !activity.busy &&
    current &&
    !current.job &&
    !current.scripts &&
    !current.origins
  )
})
const form = useTemplateRef('form')

// The menu and the editor run a job through the form too, so that its fields are checked either way.
function submit(): void {
  // A held key, or one that reaches both of them, asks again for the run that has just begun.
  if (!comparisons.isRunning) form.value?.requestSubmit()
}

watch(() => editor.runRequests, submit)
defineExpose({ submit })
</script>

<template>
  <form ref="form" aria-label="Next comparison" @submit.prevent="comparisons.run()">
    <p class="brand">Partscope</p>
    <div v-if="showsLogs" class="sections">
      <fieldset>
        <legend>Logs and recordings</legend>
        <p v-for="{ variant } in comparisons.current?.runs" :key="variant" class="clipped" :title="variant">
          <code>{{ variant }}</code>
        </p>
        <button type="button" class="button" @click="comparisons.chooseLogs(false)">Open others…</button>
        <button type="button" class="button" @click="comparisons.current = undefined">
          Back to the start
        </button>
      </fieldset>
    </div>
    <div v-else class="sections" :tabindex="activity.busy ? 0 : undefined">
      <fieldset v-if="!draft.job?.isScript" v-off="activity.whyBusy">
        <legend>Dataset</legend>
        <DatasetPicker />
      </fieldset>
      <fieldset v-off="activity.whyBusy">
        <legend>{{ draft.job?.isScript ? 'Program' : 'Job' }}</legend>
        <JobPicker />
      </fieldset>
      <fieldset v-off="activity.whyBusy">
        <legend>{{ draft.job?.isScript ? 'Other programs' : 'Variants' }}</legend>
        <VariantPicker />
      </fieldset>
      <fieldset v-if="draft.isOnSpark" v-off="activity.whyBusy">
        <legend>Spark</legend>
        <SparkFields />
      </fieldset>
      <fieldset v-if="!draft.job?.isScript" v-off="activity.whyBusy">
        <legend>Settings</legend>
        <SettingFields />
      </fieldset>
    </div>
    <RunControl v-if="!showsLogs" />
  </form>
</template>

<style scoped>
form {
  display: flex;
  flex-direction: column;
  border-right: 1px solid var(--rule);
  background: var(--panel);
}
.brand {
  flex: none;
  height: 42px;
  padding: 0 16px;
  border-bottom: 1px solid var(--rule);
  font-size: 15px;
  font-weight: 600;
  line-height: 42px;
}
.sections {
  flex: 1;
  padding: 0 16px 12px;
  overflow-y: auto;
}
fieldset {
  display: flex;
  flex-direction: column;
  gap: 5px;
  min-width: 0;
  margin: 13px 0 0;
  padding: 0;
  border: 0;
}
legend {
  margin-bottom: 5px;
  padding: 0;
  color: var(--faint);
  font-size: 11px;
  font-weight: 600;
  letter-spacing: 0.05em;
  text-transform: uppercase;
}
.sections :deep(.line) {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 8px;
}
</style>
