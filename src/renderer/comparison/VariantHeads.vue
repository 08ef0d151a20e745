<script setup lang="ts">
// The top of each variant's column: its name, its badges and its key figures.
import type { Comparison } from '../../../engine/model/comparison.ts'
import RunFigures from './RunFigures.vue'
import { badgesOf } from './wording.ts'
import { vExplain } from '../help/explain.ts'
import { meaningOfVariant } from '../help/terms.ts'

defineProps<{ comparison: Comparison; colours: string[]; isWrapped: boolean }>()
</script>

<template>
  <div class="variant-columns names">
    <div v-for="(run, index) in comparison.runs" :key="index" class="unbroken">
      <div class="name" :style="{ borderColor: colours[index] }">
        <h2
          v-explain="comparison.job && meaningOfVariant(run.variant)"
          class="clipped"
          :title="comparison.job ? undefined : run.variant"
        >
          {{ run.variant }}
        </h2>
        <p class="badges">
          <span
            v-for="badge in badgesOf(run, comparison.verdicts)"
            :key="badge.text"
            :class="['badge', badge.tone ?? 'plain']"
          >
            {{ badge.text }}
          </span>
        </p>
      </div>
      <RunFigures v-if="isWrapped" :run="run" :runs="comparison.runs" :verdicts="comparison.verdicts" />
    </div>
  </div>
  <div v-if="!isWrapped" class="variant-columns unbroken">
    <RunFigures
      v-for="(run, index) in comparison.runs"
      :key="index"
      :run="run"
      :runs="comparison.runs"
      :verdicts="comparison.verdicts"
    />
  </div>
</template>

<style scoped>
.names {
  position: sticky;
  z-index: 2;
  top: 0;
  margin-top: 8px;
  background: var(--surface);
}
.print .comparison:not(.wrapped) .names {
  break-after: avoid;
}
.print .names,
.wrapped .names {
  position: static;
}
.comparison:not(.wrapped) .name {
  height: 100%;
}
.name {
  display: flex;
  flex-wrap: wrap;
  container-type: inline-size;
  align-content: start;
  align-items: center;
  gap: 2px 6px;
  padding: 8px 0 5px;
  border-bottom: 3px solid;
}
h2 {
  margin-right: auto;
  font: 600 14px/20px var(--mono);
}
.badges {
  display: flex;
  flex-wrap: wrap;
  gap: 4px;
}
@container (width < 310px) {
  .badges {
    width: 100%;
  }
}
@container (width < 200px) {
  h2 {
    font-size: 13px;
  }
  p > .badge {
    padding: 1px 5px;
    font-size: 11px;
  }
}
.badge {
  padding: 1px 8px;
  border-radius: 9px;
  font-size: 11.5px;
  white-space: nowrap;
}
.plain {
  background: var(--hover);
  color: var(--faint);
}
</style>
