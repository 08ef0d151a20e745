// Every colour is one of the page's variables, which reach into the shadow root and follow the system's theme.
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language'
import { EditorView } from '@codemirror/view'
import { tags } from '@lezer/highlight'

const BLUE = 'color-mix(in srgb, var(--focus) 70%, var(--text))'
const wash = (colour: string, percent: number): string =>
  `color-mix(in srgb, var(--${colour}) ${percent}%, transparent)`
const underline = (colour: string) => ({
  backgroundImage: 'none',
  textDecoration: `underline wavy var(--${colour})`,
  textDecorationSkipInk: 'none',
  textUnderlineOffset: '3px',
})
const field = {
  border: '1px solid var(--edge)',
  borderRadius: '4px',
  background: 'var(--surface)',
  color: 'inherit',
  font: 'inherit',
}

const highlights = HighlightStyle.define([
  { tag: tags.keyword, color: BLUE },
  { tag: [tags.string, tags.regexp], color: 'var(--good)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--warn)' },
  { tag: [tags.typeName, tags.className], color: 'color-mix(in srgb, var(--danger) 55%, var(--focus))' },
  { tag: tags.function(tags.definition(tags.variableName)), fontWeight: '600' },
  { tag: tags.comment, color: 'var(--faint)', fontStyle: 'italic' },
])

const parts = EditorView.theme({
  '&': { height: '100%', background: 'var(--surface)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: '12.5px/1.6 var(--mono)', scrollbarWidth: 'thin' },
  '.cm-content': { padding: '8px 0' },
  '.cm-cursor, .cm-dropCursor': { borderLeftColor: 'var(--text)' },
  '.cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground': {
    background: wash('focus', 25),
  },
  '.cm-gutters': { borderColor: 'var(--rule)', background: 'var(--panel)', color: 'var(--faint)' },
  '.cm-activeLine, .cm-activeLineGutter': { background: 'none' },
  '&.cm-focused .cm-activeLine, &.cm-focused .cm-activeLineGutter': { background: wash('text', 4) },
  '.cm-selectionMatch, &.cm-focused .cm-matchingBracket': { background: wash('focus', 14) },
  '.cm-searchMatch': { background: wash('warn', 18) },
  '.cm-searchMatch-selected': { outline: '1px solid var(--warn)' },
  '.cm-specialChar': { color: 'var(--danger)' },
  '.cm-foldPlaceholder': { ...field, color: 'var(--faint)' },
  '.cm-lintRange-error': underline('danger'),
  '.cm-lintRange-warning': underline('warn'),
  '.cm-lintPoint:after': { borderBottomColor: 'var(--danger)' },
  // CodeMirror's own markers are data: images, which the page's policy refuses.
  '.cm-lint-marker': { width: '9px', height: '9px', margin: '3px auto' },
  '.cm-lint-marker-error': { content: 'normal', borderRadius: '50%', background: 'var(--danger)' },
  '.cm-lint-marker-warning': {
    content: 'normal',
    clipPath: 'polygon(50% 0, 100% 100%, 0 100%)',
    background: 'var(--warn)',
  },
  '.cm-diagnostic': { maxWidth: '520px', overflowWrap: 'anywhere' },
  '.cm-diagnostic-error': { borderLeftColor: 'var(--danger)' },
  '.cm-diagnostic-warning': { borderLeftColor: 'var(--warn)' },
  '.cm-tooltip': { ...field, boxShadow: '0 4px 14px rgb(0 0 0 / 18%)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': {
    font: '12.5px var(--mono)',
    maxHeight: '15em',
    scrollbarWidth: 'thin',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent)', color: 'var(--on-accent)' },
  '.cm-completionDetail': { fontStyle: 'normal', opacity: '0.75' },
  '.cm-panels': { borderColor: 'var(--rule)', background: 'var(--panel)', color: 'inherit' },
  '.cm-panel.cm-search label': { fontSize: '12px' },
  '.cm-panel button[name=close]': { color: 'inherit' },
  '.cm-textfield, .cm-button, .cm-button:active': field,
})

export const editorTheme = [parts, syntaxHighlighting(highlights)]
