<script setup lang="ts">
import { computed } from 'vue'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { variantColours } from '../charts/palette.ts'
import ChartRows from './ChartRows.vue'
import RunFigures from './RunFigures.vue'
import SourceListing from './SourceListing.vue'
import VerdictHeader from './VerdictHeader.vue'
import { badgesOf, machineLine } from './wording.ts'

/** Narrower than this, a chart's labels collide; the page scrolls sideways instead. */
const LEAST_COLUMN_PX = 235

const props = defineProps<{ comparison: Comparison }>()
const colours = computed(() => variantColours(props.comparison.runs.map((run) => run.variant)))
</script>

<template>
  <article class="comparison" :style="{ minWidth: `${comparison.runs.length * LEAST_COLUMN_PX}px` }">
    <VerdictHeader :comparison="comparison" />
    <div class="variant-columns names">
      <div v-for="(run, index) in comparison.runs" :key="index" :style="{ borderColor: colours[index] }">
        <h2 class="clipped" :title="run.variant">{{ run.variant }}</h2>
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
    </div>
    <div class="variant-columns">
      <RunFigures v-for="(run, index) in comparison.runs" :key="index" :run="run" />
    </div>
    <ChartRows :comparison="comparison" :colours="colours" />
    <footer>
      <p class="faint">
        Drag across a chart to zoom its row; double-click to zoom out. {{ machineLine(comparison) }} Counts,
        output and the shape of memory use carry over to Spark; times on threads do not.
      </p>
      <details v-if="comparison.job">
        <summary>{{ comparison.job.name }}, as it was run</summary>
        <SourceListing :source="comparison.job.source" />
      </details>
    </footer>
  </article>
</template>

<style scoped>
.comparison {
  padding: 16px 24px 24px;
}
.names {
  position: sticky;
  z-index: 2;
  top: 0;
  margin-top: 8px;
  background: var(--surface);
}
.names > div {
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
  gap: 4px;
}
@container (width < 310px) {
  .badges {
    width: 100%;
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
footer {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  padding-top: 12px;
  border-top: 1px solid var(--rule);
}
summary {
  margin-bottom: 6px;
}
</style>
