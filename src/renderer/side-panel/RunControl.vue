<script setup lang="ts">
import { computed, ref } from 'vue'
import { countOf, formatMs } from '../../../engine/model/units.ts'
import { useActivity } from '../stores/activity.ts'
import { useDraft } from '../stores/draft.ts'
import { useGenerator } from '../stores/generator.ts'
import SweepDialog from '../sweep/SweepDialog.vue'
import WarmSpark from './WarmSpark.vue'
import { vExplain, vOff } from '../help/explain.ts'
import { TERMS } from '../help/terms.ts'

const activity = useActivity()
const generator = useGenerator()
const draft = useDraft()

const status = computed(() => {
  const { progress } = activity
  if (!progress) return { subject: 'Starting', step: '' }
  if (progress.phase === 'starting') return { subject: `Starting ${progress.name}`, step: '' }
  if (progress.phase === 'loading') {
    return {
      subject: `${generator.isWriting ? 'Writing' : 'Reading'} ${progress.name}`,
      step: progress.rows > 0 ? countOf(progress.rows, progress.unit ?? 'row') : '',
    }
  }
  const step = progress.pass === 'timed' ? `timed pass ${progress.repeat + 1}` : `${progress.pass} pass`
  return { subject: progress.variant, step: progress.pass === 'only' ? 'on Spark' : step }
})

const caution = computed(() =>
  draft.job?.isScript
    ? 'A script runs with your rights, and runs once, side effects included.'
    : 'A job runs with your rights, and runs several times, side effects included.',
)
const point = computed(() => (activity.progress?.phase === 'running' ? activity.progress.point : undefined))
const whole = computed(() => (activity.progress?.phase === 'running' ? activity.progress.whole : undefined))
const fraction = computed(() => whole.value?.fraction ?? activity.progress?.fraction)
const timeLeft = computed(() => {
  if (!whole.value) return undefined
  const { leftMs, isBound } = whole.value
  return `${isBound ? 'At most' : 'About'} ${formatMs(Math.max(1, Math.ceil(leftMs / 1000)) * 1000).replace(/\.0+ /, ' ')} left${point.value ? ' of this setting' : ''}`
})
const isPlanningSweep = ref(false)

function planSweep(click: MouseEvent): void {
  // A sweep uses the form's other settings too.
  isPlanningSweep.value = (click.currentTarget as HTMLButtonElement).form!.reportValidity()
}

function cancel(click: MouseEvent): void {
  // Cancel takes Run's place, so the second half of a double click on Run lands on it.
  if (click.detail < 2) void activity.cancel()
}
</script>

<template>
  <div class="run">
    <template v-if="activity.busy">
      <p v-if="point" class="faint">Sweep: setting {{ point.index + 1 }} of {{ point.count }}</p>
      <p class="status" role="status">
        <strong class="clipped">{{ status.subject }}</strong> <span class="faint">{{ status.step }}</span>
      </p>
      <progress v-if="fraction === undefined" aria-label="Progress" />
      <progress v-else aria-label="Progress" :value="fraction" />
      <p v-if="timeLeft" class="faint">{{ timeLeft }}</p>
      <button type="button" class="button cancel" @click="cancel">Cancel</button>
    </template>
    <template v-else>
      <p class="faint">{{ draft.obstacle ?? caution }}</p>
      <div class="start">
        <button type="submit" class="button primary" v-off="draft.obstacle">Run</button>
        <button
          v-if="!draft.job?.isScript"
          v-explain="TERMS.Sweep"
          type="button"
          class="button"
          v-off="draft.obstacle"
          @click="planSweep"
        >
          Sweep…
        </button>
      </div>
    </template>
    <WarmSpark />
    <SweepDialog v-if="isPlanningSweep" @close="isPlanningSweep = false" />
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
.start {
  display: grid;
  grid-auto-flow: column;
  grid-template-columns: 1fr;
  gap: 8px;
}
.start > .button,
.cancel {
  height: 34px;
}
</style>
