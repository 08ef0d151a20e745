<script setup lang="ts">
import { computed } from 'vue'
import { countOf } from '../../../engine/model/units.ts'
import { useActivity } from '../stores/activity.ts'
import { useDraft } from '../stores/draft.ts'

const activity = useActivity()
const draft = useDraft()

const status = computed(() => {
  const { progress } = activity
  if (!progress) return { subject: 'Starting', step: '' }
  if (progress.phase === 'loading') {
    return {
      subject: `Reading ${progress.name}`,
      step: progress.rows > 0 ? countOf(progress.rows, 'row') : '',
    }
  }
  const step = progress.pass === 'timed' ? `timed pass ${progress.repeat + 1}` : `${progress.pass} pass`
  return { subject: progress.variant, step }
})

function cancel(click: MouseEvent): void {
  // Cancel takes Run's place, so the second half of a double click on Run lands on it.
  if (click.detail < 2) void activity.cancel()
}
</script>

<template>
  <div class="run">
    <template v-if="activity.busy">
      <p class="status" role="status">
        <strong class="clipped">{{ status.subject }}</strong> <span class="faint">{{ status.step }}</span>
      </p>
      <progress v-if="activity.progress?.fraction === undefined" aria-label="Progress" />
      <progress v-else aria-label="Progress" :value="activity.progress.fraction" />
      <button type="button" class="button cancel" @click="cancel">Cancel</button>
    </template>
    <template v-else>
      <p class="faint">
        {{ draft.obstacle ?? 'A job runs with your rights, and runs several times, side effects included.' }}
      </p>
      <button type="submit" class="button primary" :disabled="draft.obstacle !== undefined">Run</button>
    </template>
  </div>
</template>

<style scoped>
.run {
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding: 10px 16px 14px;
  border-top: 1px solid var(--rule);
}
.status {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 8px;
  white-space: nowrap;
}
progress {
  width: 100%;
  accent-color: var(--focus);
}
.cancel {
  height: 34px;
}
</style>
