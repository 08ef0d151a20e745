<script setup lang="ts">
import { onMounted, ref, useTemplateRef } from 'vue'
import ModalForm from '../window/ModalForm.vue'
import { CONTENTS, follow, render } from './manual.ts'

defineEmits<{ close: [] }>()
const holder = useTemplateRef('holder')
const page = ref(CONTENTS)

function show(next: string, heading = ''): void {
  page.value = next
  holder.value!.replaceChildren(render(next))
  holder.value!.focus()
  holder.value!.scrollTop = 0
  if (heading) holder.value!.querySelector(`#${CSS.escape(heading)}`)?.scrollIntoView()
}

function click(event: MouseEvent): void {
  const link = (event.target as Element).closest('a')?.getAttribute('href')
  const target = link && follow(link, page.value)
  event.preventDefault()
  if (target) show(target.page, target.heading)
}

onMounted(() => show(CONTENTS))
</script>

<template>
  <ModalForm title="Manual" action="Contents" width="wide" @close="$emit('close')" @submit="show(CONTENTS)">
    <div ref="holder" class="manual" tabindex="0" @click="click" />
  </ModalForm>
</template>

<style scoped>
.manual {
  height: calc(100vh - 190px);
  padding-right: 12px;
  overflow-y: auto;
  outline: none;
  font-size: 14px;
  line-height: 1.55;
  overflow-wrap: break-word;
}
.manual :deep(:is(p, ul, ol, table, pre)) {
  margin: 0 0 12px;
}
.manual :deep(:is(h1, h2, h3)) {
  margin: 18px 0 8px;
  font-size: revert;
}
.manual :deep(:is(ul, ol)) {
  padding-left: 22px;
  list-style: revert;
}
.manual :deep(a) {
  color: inherit;
}
.manual :deep(img) {
  max-width: 100%;
  border: 1px solid var(--rule);
}
.manual :deep(pre) {
  padding: 10px;
  background: var(--panel);
  white-space: pre-wrap;
}
.manual :deep(:is(th, td)) {
  padding: 4px 10px 4px 0;
  border-bottom: 1px solid var(--rule);
  text-align: left;
  vertical-align: top;
}
</style>
