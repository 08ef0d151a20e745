// CodeMirror, set up for a job. Only CodeEditor.vue imports it, so that it loads with the Job tab.
import { acceptCompletion, autocompletion, type CompletionContext } from '@codemirror/autocomplete'
import { isolateHistory } from '@codemirror/commands'
import { javascript } from '@codemirror/lang-javascript'
import { java } from '@codemirror/lang-java'
import { python } from '@codemirror/lang-python'
import { indentUnit, LanguageSupport, StreamLanguage } from '@codemirror/language'
import { scala } from '@codemirror/legacy-modes/mode/clike'
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint'
import { EditorState, Prec, type Text } from '@codemirror/state'
import { EditorView, keymap } from '@codemirror/view'
import { basicSetup } from 'codemirror'
import type { Column } from '../../../engine/model/dataset.ts'
import { isJvmSource, isPythonFile } from '../../../engine/model/file-kinds.ts'
import { completeJob } from './completion.ts'
import { editorTheme } from './editor-theme.ts'
import type { Mark } from './marks.ts'

export interface Wiring {
  columns(): Column[]
  onEdit(text: string): void
  onRun(): void
  onSave(): void
}

/** Left to replace a selection itself, Chromium writes a style attribute, which the page's policy reports. */
export function typeOverSelection({ inputType, data, isComposing }: InputEvent, view: EditorView): boolean {
  const { from, to, empty } = view.state.selection.main
  if (inputType !== 'insertText' || !data || isComposing || empty) return false
  const insert = () =>
    view.state.update(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true })
  // One of these puts brackets round the selection.
  if (!view.state.facet(EditorView.inputHandler).some((handle) => handle(view, from, to, data, insert)))
    view.dispatch(insert())
  return true
}

function languageOf(name: string): LanguageSupport {
  if (isJvmSource(name))
    return /\.java$/i.test(name) ? java() : new LanguageSupport(StreamLanguage.define(scala))
  return isPythonFile(name) ? python() : javascript({ typescript: /ts$/i.test(name) })
}

export function jobState(name: string, text: string, wiring: Wiring): EditorState {
  const isPython = isPythonFile(name)
  const language = languageOf(name)
  const autocomplete = (context: CompletionContext) =>
    isJvmSource(name) ? null : completeJob(context, isPython, wiring.columns())
  // A key that is handled here goes no further, so the menu's accelerator does not act on it a second time.
  const once = (key: string, act: () => void) => ({ key, stopPropagation: true, run: () => (act(), true) })
  return EditorState.create({
    doc: text,
    extensions: [
      Prec.highest([
        keymap.of([
          once('Mod-Enter', wiring.onRun),
          once('Mod-s', wiring.onSave),
          // Otherwise Tab is left to move the focus.
          { key: 'Tab', run: acceptCompletion },
        ]),
        // A dropped file is opened by the window, not pasted into the job.
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      ]),
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      editorTheme,
      lintGutter(),
      basicSetup,
      autocompletion({ icons: false }),
      language,
      language.language.data.of({ autocomplete }),
      indentUnit.of(/^(\t| {2,4})(?=[^\s*])/m.exec(text)?.[1] ?? (isPython ? '    ' : '  ')),
      EditorView.contentAttributes.of({ 'aria-label': 'Code', tabindex: '0' }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && wiring.onEdit(state.doc.toString()),
      ),
    ],
  })
}

/** Changes only the part that differs, so that the cursor and the scroll stay. Undo brings the old text back. */
export function replaceText(view: EditorView, text: string): void {
  const old = view.state.doc.toString()
  if (old === text) return
  const shorter = Math.min(old.length, text.length)
  let [head, tail] = [0, 0]
  while (head < shorter && old[head] === text[head]) head++
  while (tail < shorter - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++
  const changes = { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) }
  view.dispatch({ changes, annotations: isolateHistory.of('full') })
}

function rangeOf(doc: Text, { line, column, length = 0 }: Mark): { from: number; to: number } {
  const { from, to, text } = doc.line(Math.min(line, doc.lines))
  if (column === undefined) return { from: to - text.trimStart().length, to }
  return { from: Math.min(from + column, to), to: Math.min(from + column + length, to) }
}

export function showMarks(view: EditorView, marks: Mark[]): void {
  const diagnostics = marks.map((mark): Diagnostic => ({
    ...rangeOf(view.state.doc, mark),
    severity: mark.severity,
    message: mark.message,
  }))
  view.dispatch(setDiagnostics(view.state, diagnostics))
}

export function goTo(view: EditorView, mark: Mark): void {
  const { from } = rangeOf(view.state.doc, mark)
  view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) })
  view.focus()
}
