<script setup lang="ts">
import { countOf } from '../../../engine/model/units.ts'
import GeneratorForm from './GeneratorForm.vue'
import PreviewTable from './PreviewTable.vue'
import ProfilePanel from './ProfilePanel.vue'
import ReadControls from './ReadControls.vue'
import { useActivity } from '../stores/activity.ts'
import { useDraft } from '../stores/draft.ts'
import { useGenerator } from '../stores/generator.ts'
import { vOff } from '../help/explain.ts'

const draft = useDraft()
const activity = useActivity()
const generator = useGenerator()
</script>

<template>
  <GeneratorForm v-if="generator.isShown" />
  <p v-else-if="draft.isLoading && !draft.dataset && !draft.refusal" class="empty reading">
    Reading {{ draft.dataPath }}
  </p>
  <div v-else-if="draft.dataPath" class="page" :aria-busy="draft.isLoading">
    <header>
      <h1 :title="draft.dataPath">{{ draft.dataset?.name ?? draft.dataPath }}</h1>
      <p v-if="draft.dataset" class="faint">
        {{ countOf(draft.dataset.rows, 'row') }}, {{ countOf(draft.dataset.columns.length, 'column')
        }}<template v-if="draft.dataset.files">, {{ countOf(draft.dataset.files.length, 'file') }}</template>
      </p>
    </header>
    <p v-if="draft.refusal" :class="['callout', draft.refusal.tone]" role="alert">{{ draft.refusal.text }}</p>
    <ReadControls />
    <template v-if="draft.dataset">
      <p v-for="(warning, index) in draft.dataset.warnings" :key="index" class="callout warn">
        {{ warning }}
      </p>
      <ProfilePanel :dataset="draft.dataset" />
      <PreviewTable :dataset="draft.dataset" />
    </template>
    <p v-else>
      <button class="button" v-off="activity.whyBusy" @click="draft.override({})">Read again</button>
    </p>
  </div>
  <div v-else class="empty">
    <p v-if="draft.job?.hasData">{{ draft.job.name }} brings its own data, which is read when it runs.</p>
    <p v-else>Open a file or a folder, or drop one here, to see its rows, partitions and keys.</p>
    <button v-if="draft.job?.dataPath" class="button" @click="draft.open('dataset', draft.job.dataPath)">
      Open the job's dataset
    </button>
  </div>
</template>

<style scoped>
.page {
  overflow-y: auto;
}
.page[aria-busy='true'] {
  opacity: 0.6;
}
header {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  gap: 0 12px;
}
.reading {
  padding: 24px;
  overflow-wrap: anywhere;
}
</style>
