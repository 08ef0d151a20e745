<script setup lang="ts">
import { countOf } from '../../../engine/model/units.ts'
import { useDraft } from '../stores/draft.ts'
import { useScreen } from '../stores/screen.ts'

const draft = useDraft()
const screen = useScreen()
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
      <button type="button" class="link" @click="screen.view = 'data'">First rows</button>
    </div>
  </template>
  <div v-else-if="draft.dataPath" class="line">
    <span class="faint">Not read</span
    ><button type="button" class="link" @click="draft.removeDataset">Remove</button>
  </div>
  <p v-else-if="draft.job?.hasData" class="faint">The job's own data, unless you open or drop a file.</p>
  <p v-else class="faint">Open a file, or drop one on the window.</p>
  <button type="button" class="button" @click="draft.choose('dataset')">Open dataset…</button>
</template>
