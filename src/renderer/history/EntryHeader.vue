<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { HistoryEntry } from '../../workbench/history/api.ts'
import { host } from '../host.ts'
import RunOrigins from './RunOrigins.vue'

const props = defineProps<{ comparison: Comparison }>()
const entry = shallowRef<HistoryEntry | null>(null)
const hasWords = computed(() => entry.value?.name ?? entry.value?.note ?? entry.value?.importedFrom)

watch(
  () => props.comparison,
  async ({ id }) => {
    entry.value = null
    // A history that cannot be read is already named in the comparison's warnings.
    const found = await host.getEntry({ id }).catch(() => null)
    if (props.comparison.id === id) entry.value = found
  },
  { immediate: true },
)
</script>

<template>
  <section v-if="hasWords || comparison.origins" class="entry-header" aria-label="About this comparison">
    <p v-if="entry?.name" class="name">{{ entry.name }}</p>
    <p v-if="entry?.note" class="note">{{ entry.note }}</p>
    <p v-if="entry?.importedFrom" class="faint">
      Opened from {{ entry.importedFrom }}. Nothing in it was run here.
    </p>
    <RunOrigins :comparison="comparison" />
  </section>
</template>

<style scoped>
.entry-header {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
  padding: 10px 24px;
  border-bottom: 1px solid var(--rule);
  background: var(--panel);
  overflow-wrap: anywhere;
}
.name {
  font-size: 14px;
  font-weight: 600;
}
.note {
  white-space: pre-wrap;
}
</style>
