<script setup lang="ts">
// Names a panel when the variants wrap onto several lines, and a column no longer tells whose it is.
defineProps<{ name: string; colour: string }>()
</script>

<template>
  <p class="tag">
    <span class="swatch" :style="{ background: colour }" /><code class="clipped" :title="name">{{
      name
    }}</code>
  </p>
</template>

<style scoped>
.tag {
  order: -2;
  display: none;
  align-items: center;
  gap: 6px;
  margin-top: 6px;
}
.print .tag,
.wrapped .tag {
  display: flex;
}
</style>
