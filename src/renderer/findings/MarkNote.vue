<script setup lang="ts">
// Frames the panel that holds it, which must be positioned, as the evidence for a finding.
defineProps<{ label: string }>()
defineEmits<{ back: [] }>()
</script>

<template>
  <p class="mark-note" role="note" aria-label="Evidence" tabindex="-1">
    <strong>{{ label }}</strong>
    <button class="link" @click="$emit('back')">Back to findings</button>
  </p>
</template>

<style scoped>
p {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  justify-content: space-between;
  gap: 0 10px;
  margin: 4px 0 2px;
  padding: 3px 8px;
  border-radius: 4px;
  outline: none;
  background: var(--accent);
  color: var(--on-accent);
  font-size: 12px;
}
p::after {
  position: absolute;
  inset: -3px -5px;
  border: 2px solid var(--accent);
  border-radius: 7px;
  content: '';
  pointer-events: none;
}
p > .link,
p > .link:hover:enabled {
  color: inherit;
}
</style>
