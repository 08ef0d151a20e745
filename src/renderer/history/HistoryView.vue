<script setup lang="ts">
import { ref, watch } from 'vue'
import { variantColours } from '../charts/palette.ts'
import { formatMoment } from '../comparison/wording.ts'
import { useComparisons } from '../stores/comparisons.ts'

const PAGE_SIZE = 100

const comparisons = useComparisons()
const shown = ref(PAGE_SIZE)

// Read at every visit, because the command line adds to the same history.
void comparisons.loadHistory()
watch(() => comparisons.current, comparisons.loadHistory)
</script>

<template>
  <p v-if="comparisons.history?.length === 0" class="empty">
    Every comparison is kept here, from this window and from the command line.
  </p>
  <ul v-else-if="comparisons.history" aria-label="Saved comparisons">
    <li v-for="entry in comparisons.history.slice(0, shown)" :key="entry.id">
      <button
        class="entry"
        :aria-current="entry.id === comparisons.current?.id"
        @click="comparisons.open(entry.id)"
      >
        <span class="row">
          <strong class="clipped">{{ entry.job ?? 'Spark event log' }}</strong>
          <span class="faint clipped">{{ entry.dataset }}</span>
          <time class="faint" :datetime="entry.createdAt">{{ formatMoment(entry.createdAt) }}</time>
        </span>
        <span>{{ entry.summary }}</span>
        <span class="row variants">
          <code v-for="(colour, index) in variantColours(entry.variants)" :key="index">
            <span class="swatch" :style="{ background: colour }" />{{ entry.variants[index] }}
          </code>
        </span>
      </button>
    </li>
    <li v-if="comparisons.history.length > shown">
      <button class="entry" @click="shown += PAGE_SIZE">Show older comparisons</button>
    </li>
  </ul>
</template>

<style scoped>
ul {
  height: 100%;
  overflow-y: auto;
}
.entry {
  display: flex;
  flex-direction: column;
  align-items: stretch;
  gap: 3px;
  width: 100%;
  padding: 11px 24px;
  border: 0;
  border-bottom: 1px solid var(--rule);
  outline-offset: -2px;
  background: none;
  overflow-wrap: anywhere;
  text-align: left;
}
.entry:hover,
.entry[aria-current='true'] {
  background: var(--panel);
}
.row {
  display: flex;
  align-items: baseline;
  gap: 0 12px;
}
.variants {
  flex-wrap: wrap;
  color: var(--faint);
}
time {
  margin-left: auto;
  white-space: nowrap;
}
.swatch {
  display: inline-block;
  margin-right: 5px;
}
</style>
