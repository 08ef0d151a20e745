<script setup lang="ts">
import { computed } from 'vue'

const props = defineProps<{ source: string }>()
const numbers = computed(() =>
  props.source
    .trimEnd()
    .split('\n')
    .map((_, index) => index + 1)
    .join('\n'),
)
</script>

<template>
  <div class="listing" tabindex="0" role="region" aria-label="Job source">
    <pre class="numbers" aria-hidden="true">{{ numbers }}</pre>
    <pre>{{ source }}</pre>
  </div>
</template>

<style scoped>
.listing {
  display: flex;
  align-items: start;
  gap: 14px;
  padding: 10px 12px;
  overflow: auto;
  border: 1px solid var(--rule);
  border-radius: 6px;
  background: var(--panel);
  tab-size: 2;
}
.numbers {
  color: var(--faint);
  text-align: right;
  user-select: none;
}
.print .listing {
  display: block;
  overflow: visible;
}
.print .numbers {
  display: none;
}
.print pre {
  font-size: 10.5px;
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
