<script setup lang="ts">
import { countOf } from '../../../engine/model/units.ts'
import { useDraft } from '../stores/draft.ts'
import { useGenerator } from '../stores/generator.ts'
import { useScreen } from '../stores/screen.ts'

const draft = useDraft()
const generator = useGenerator()
const screen = useScreen()

function showRows(): void {
  generator.isShown = false
  screen.view = 'data'
}
</script>

<template>
  <template v-if="draft.dataset">
    <div class="line">
      <strong class="clipped" :title="draft.dataset.path">{{ draft.dataset.name }}</strong>
      <button type="button" class="link" @click="draft.removeDataset">Remove</button>
    </div>
    <div class="line">
      <span class="faint">
        {{ countOf(draft.dataset.rows, 'row') }}, {{ countOf(draft.dataset.columns.length, 'column') }}
      </span>
      <button type="button" class="link" @click="showRows">First rows</button>
    </div>
  </template>
  <div v-else-if="draft.dataPath" class="line">
    <span class="faint">{{ draft.isLoading ? 'Being read' : 'Not read' }}</span><button
      type="button"
      class="link"
      @click="draft.removeDataset"
    >
      Remove
    </button>
  </div>
  <p v-else-if="draft.job?.hasData" class="faint">The job's own data, unless you open or drop a file.</p>
  <p v-else class="faint">Open a file, or drop one on the window.</p>
  <button type="button" class="button" @click="draft.choose('dataset')">Open dataset…</button>
  <div class="others">
    <button type="button" class="button" @click="draft.choose('folder')">Open folder…</button>
    <button type="button" class="button" @click="generator.show">Generate…</button>
  </div>
</template>

<style scoped>
.others {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 5px;
}
</style>
