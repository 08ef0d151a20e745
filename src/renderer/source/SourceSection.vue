<script setup lang="ts">
import { sampledMsOf } from '../../../engine/analysis/source-lines.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { formatMs } from '../../../engine/model/units.ts'
import VariantTag from '../comparison/VariantTag.vue'
import type { Mark } from '../findings/mark.ts'
import MarkNote from '../findings/MarkNote.vue'
import AnnotatedSource from './AnnotatedSource.vue'
import FlameGraph from './FlameGraph.vue'

defineProps<{ comparison: Comparison; colours: string[]; mark?: Mark }>()
defineEmits<{ back: [] }>()
</script>

<template>
  <section class="spark-row" aria-label="Source">
    <header>
      <h3>Source</h3>
      <p class="faint">
        Sampled time on each line, with what it calls, over all tasks{{
          comparison.runs.length > 1 ? ' · − and + mark the lines that differ' : ''
        }}
      </p>
    </header>
    <div class="variant-columns">
      <div v-for="(run, index) in comparison.runs" :key="index" class="column">
        <VariantTag :name="run.variant" :colour="colours[index]" />
        <AnnotatedSource
          :comparison="comparison"
          :run="run"
          :colour="colours[index]"
          :marked-place="mark?.variant === run.variant ? mark.place : undefined"
        />
        <MarkNote
          v-if="mark?.row === 'source' && mark.variant === run.variant"
          :label="mark.label"
          @back="$emit('back')"
        />
      </div>
    </div>
  </section>
  <section class="spark-row unbroken" aria-label="Flame graph">
    <header>
      <h3>Flame graph</h3>
      <p class="faint">Your lines are coloured, and what they call is below them · click a box to zoom</p>
    </header>
    <div class="variant-columns">
      <div v-for="(run, index) in comparison.runs" :key="index" class="column">
        <VariantTag :name="run.variant" :colour="colours[index]" />
        <template v-if="run.profile">
          <p v-if="sampledMsOf(run)" class="faint">The whole width is {{ formatMs(sampledMsOf(run)) }}.</p>
          <FlameGraph
            :profile="run.profile"
            :colour="colours[index]"
            :label="`Flame graph of ${run.variant}`"
          />
        </template>
        <p v-else class="faint">Only an unchanged program is sampled.</p>
      </div>
    </div>
  </section>
</template>

<style scoped>
.column {
  position: relative;
  display: flex;
  flex-direction: column;
  gap: 4px;
}
.column :deep(.link),
.column :deep(select) {
  align-self: start;
}
</style>
