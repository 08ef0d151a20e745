<script setup lang="ts">
import type { PreviewCell } from './preview.ts'

defineProps<{ parts: PreviewCell['parts'] }>()
</script>

<template>
  <component
    :is="differs ? 'mark' : 'span'"
    v-for="({ text, differs }, part) in parts"
    :key="part"
    :class="{ danger: differs }"
    ><template v-for="(field, at) in text.split(/(?<=,)/)" :key="at">{{ field }}<wbr /></template
  ></component>
</template>

<style scoped>
mark,
span {
  white-space: pre-wrap;
}
mark {
  font-weight: 600;
  text-decoration: underline;
}
</style>
