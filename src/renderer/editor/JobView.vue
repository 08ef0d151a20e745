<script setup lang="ts">
import { computed, defineAsyncComponent, useTemplateRef } from 'vue'
import { isJar } from '../../../engine/model/file-kinds.ts'
import FileBar from './FileBar.vue'
import { type Mark, marksOf } from './marks.ts'
import TemplateChoice from './TemplateChoice.vue'
import JobOutput from '../live/JobOutput.vue'
import { useComparisons } from '../stores/comparisons.ts'
import { useEditor } from '../stores/editor.ts'

const CodeEditor = defineAsyncComponent(() => import('./CodeEditor.vue'))
const MOD = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl'

const editor = useEditor()
const comparisons = useComparisons()
const code = useTemplateRef<{ goTo(mark: Mark): void }>('code')

const marks = computed(() => {
  const { outlined, current } = editor
  if (!outlined || outlined.id !== current?.id) return []
  const refusal = editor.refusal?.id === outlined.id ? editor.refusal : undefined
  return marksOf(outlined.outline, outlined.problems, { refusal, comparison: comparisons.current })
})
</script>

<template>
  <TemplateChoice v-if="editor.isChoosingTemplate || !editor.current" />
  <div v-else :key="editor.current.id" class="page">
    <FileBar :job="editor.current" />
    <p v-if="isJar(editor.current.name)" class="empty" role="region" aria-label="Job source">
      A jar has no text to edit. Press Run to watch it as it is.
    </p>
    <CodeEditor v-else ref="code" :job="editor.current" :marks="marks" />
    <ul v-if="marks.length > 0" aria-label="Problems">
      <li v-for="(mark, index) in marks" :key="index">
        <button :class="mark.severity === 'error' ? 'danger' : 'warn'" @click="code?.goTo(mark)">
          <strong>Line {{ mark.line }}</strong> <span>{{ mark.origin }}: {{ mark.message }}</span>
        </button>
      </li>
    </ul>
    <p class="faint keys">
      {{ MOD }}+Enter runs · {{ MOD }}+S saves · Ctrl+Space completes · {{ MOD }}+F finds · {{ MOD }}+] and
      {{ MOD }}+[ indent
    </p>
    <JobOutput />
  </div>
</template>

<style scoped>
.page {
  gap: 8px;
  padding: 14px 24px 12px;
  overflow-y: auto;
}
ul {
  display: grid;
  flex: none;
  gap: 3px;
  max-height: 16vh;
  overflow-y: auto;
}
li button {
  display: flex;
  gap: 10px;
  width: 100%;
  padding: 4px 10px;
  border: 0;
  border-radius: 5px;
  outline-offset: -2px;
  text-align: left;
  overflow-wrap: anywhere;
}
li strong {
  flex: none;
}
</style>
