<script lang="ts">
import type { EditorState, StateEffect } from '@codemirror/state'

/** Undo history, cursor and scroll outlive the tab, for as long as their job is open. */
const left = new WeakMap<OpenJob, { state: EditorState; scroll: StateEffect<unknown> }>()
</script>

<script setup lang="ts">
import { EditorView } from '@codemirror/view'
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue'
import { useDraft } from '../stores/draft.ts'
import { useEditor } from '../stores/editor.ts'
import { goTo, jobState, replaceText, showMarks } from './code-view.ts'
import type { Mark } from './marks.ts'
import type { OpenJob } from './open-job.ts'

/** One job for the component's whole life: give it a key. */
const props = defineProps<{ job: OpenJob; marks: Mark[] }>()
const editor = useEditor()
const draft = useDraft()
const holder = useTemplateRef('holder')
let view: EditorView

function markText(): void {
  // Marks of an older text stay where the edits have carried them, until new ones come.
  if (editor.outlined?.outline.source === props.job.text) showMarks(view, props.marks)
}

onMounted(() => {
  const { job } = props
  const kept = left.get(job)
  const state =
    kept?.state ??
    jobState(job.name, job.text, {
      columns: () => draft.dataset?.columns ?? [],
      onEdit: (text) => editor.edit(job, text),
      onRun: () => editor.runRequests++,
      onSave: () => void editor.save(),
    })
  // In a shadow root CodeMirror adopts its style sheets. Elsewhere it writes a style element, which the
  // page's policy refuses.
  const root = holder.value!.attachShadow({ mode: 'open' })
  view = new EditorView({ state, root, parent: root, scrollTo: kept?.scroll })
  replaceText(view, job.text)
  markText()
  if (editor.wantsFocus) view.focus()
  editor.wantsFocus = false
})

onBeforeUnmount(() => {
  left.set(props.job, { state: view.state, scroll: view.scrollSnapshot() })
  view.destroy()
})

watch(
  () => props.job.text,
  (text) => replaceText(view, text),
)
watch(() => props.marks, markText)

defineExpose({ goTo: (mark: Mark): void => goTo(view, mark) })
</script>

<template>
  <div ref="holder" class="code" role="region" aria-label="Job source" />
</template>

<style scoped>
.code {
  flex: 1;
  min-height: 120px;
  overflow: hidden;
  border: 1px solid var(--rule);
  border-radius: 6px;
  isolation: isolate;
}
.code:focus-within {
  border-color: var(--focus);
}
</style>
