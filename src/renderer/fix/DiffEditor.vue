<script setup lang="ts">
// The original on the left, and on the right its rewrite, which can be edited.
import { python } from '@codemirror/lang-python'
import { MergeView } from '@codemirror/merge'
import { EditorState } from '@codemirror/state'
import { EditorView, lineNumbers } from '@codemirror/view'
import { minimalSetup } from 'codemirror'
import { onBeforeUnmount, onMounted, useTemplateRef } from 'vue'
import { typeOverSelection } from '../editor/code-view.ts'
import { editorTheme } from '../editor/editor-theme.ts'

const props = defineProps<{ name: string; before: string }>()
const after = defineModel<string>({ required: true })
const holder = useTemplateRef('holder')
let view: MergeView

const unchangedLines = EditorView.theme({
  '.cm-collapsedLines': { background: 'var(--panel)', color: 'var(--faint)' },
  // Few fonts have the character that CodeMirror puts here.
  '.cm-collapsedLines::before, .cm-collapsedLines::after': { display: 'none' },
})

onMounted(() => {
  const side = (label: string) => [
    minimalSetup,
    lineNumbers(),
    python(),
    editorTheme,
    unchangedLines,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': `${label} ${props.name}` }),
  ]
  const editing = [
    EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
    EditorView.updateListener.of(
      ({ docChanged, state }) => docChanged && (after.value = state.doc.toString()),
    ),
  ]
  // As in the job editor, only a shadow root lets CodeMirror's styles past the page's policy.
  const root = holder.value!.attachShadow({ mode: 'open' })
  view = new MergeView({
    a: { doc: props.before, extensions: [side('The original'), EditorState.readOnly.of(true)] },
    b: { doc: after.value, extensions: [side('The rewrite of'), editing] },
    collapseUnchanged: { margin: 4, minSize: 8 },
    parent: root,
    root,
  })
})
onBeforeUnmount(() => view.destroy())
</script>

<template>
  <div ref="holder" class="diff" />
</template>

<style scoped>
.diff {
  max-height: 52vh;
  overflow-y: auto;
  border: 1px solid var(--rule);
  border-radius: 6px;
}
</style>
