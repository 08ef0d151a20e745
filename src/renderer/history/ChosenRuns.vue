<script setup lang="ts">
import { formatMoment } from '../comparison/wording.ts'
import { type ChosenRun, useHistory } from '../stores/history.ts'
import { MAX_CHOSEN, titleOf } from './listing.ts'
import { vOff } from '../help/explain.ts'

const history = useHistory()

function makeBaseline(run: ChosenRun): void {
  history.chosen = [run, ...history.chosen.filter((other) => other !== run)]
}
</script>

<template>
  <section aria-label="Chosen runs">
    <ol>
      <li v-for="(run, index) in history.chosen" :key="`${run.entry.id} ${run.variant}`">
        <code class="clipped">{{ run.variant }}</code>
        <span class="faint clipped">{{ titleOf(run.entry) }} · {{ formatMoment(run.entry.createdAt) }}</span>
        <span v-if="index === 0" class="role">baseline</span>
        <button v-else class="link role" @click="makeBaseline(run)">Make baseline</button>
      </li>
    </ol>
    <span v-if="history.chosen.length === 1" class="faint">Tick another run.</span>
    <span v-if="history.chosen.length === MAX_CHOSEN" class="faint">Six at most.</span>
    <button class="link" @click="history.chosen = []">Clear</button>
    <button
      v-off="history.chosen.length < 2 && 'Tick two or more runs to compare them.'"
      class="button primary"
      @click="history.compareChosen"
    >
      Compare runs
    </button>
  </section>
</template>

<style scoped>
section {
  display: flex;
  align-items: center;
  gap: 14px;
  padding: 10px 24px;
  border-top: 1px solid var(--edge);
  background: var(--panel);
  white-space: nowrap;
}
ol {
  flex: 1;
  min-width: 0;
}
li {
  display: flex;
  align-items: baseline;
  gap: 10px;
  min-height: 24px;
}
.role {
  flex: none;
  font-size: 12px;
}
</style>
