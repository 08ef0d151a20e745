<script setup lang="ts">
import { computed } from 'vue'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { formatMs } from '../../../engine/model/units.ts'
import { useComparisons } from '../stores/comparisons.ts'
import { useDraft } from '../stores/draft.ts'

const LONGER = 4

const props = defineProps<{ comparison: Comparison }>()
const [comparisons, draft] = [useComparisons(), useDraft()]
const seconds = computed(() => {
  const { runs, job, settings, sweep } = props.comparison
  const ranOut = runs.some(({ status, progress, wallMs, fingerprint }) =>
    status === 'stopped'
      ? !progress?.cancelled
      : status === 'ok' && !progress?.cancelled && (wallMs?.from || !fingerprint),
  )
  return ranOut && settings && !sweep && job?.source === draft.job?.source
    ? LONGER * settings.budgetSeconds
    : undefined
})

function run(): void {
  draft.settings.budgetSeconds = seconds.value
  void comparisons.run()
}
</script>

<template>
  <p v-if="seconds" class="faint">
    Not every pass was finished.
    <button class="link" @click="run">
      Run longer, with {{ formatMs(seconds * 1000) }} for each variant
    </button>
  </p>
</template>

<style scoped>
p {
  padding: 12px 24px 0;
}
</style>
