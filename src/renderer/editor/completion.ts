// There is no type checker in the window, so what stands before a dot is told by its name and its shape.
import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippetCompletion,
} from '@codemirror/autocomplete'
import { syntaxTree } from '@codemirror/language'
import type { SyntaxNode } from '@lezer/common'
import type { Column } from '../../../engine/model/dataset.ts'
import { afterDot, asKey, inSql } from './column-completion.ts'
import * as api from './job-api.ts'

const WORD = /[\p{ID_Continue}$]*$/u

function snakeCase(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)
}

function optionsOf(members: api.Members, spell = (text: string) => text): Completion[] {
  return Object.entries(members).map(([signature, info]) => {
    const [label, detail] = spell(signature).split(/(?=\()/)
    if (!detail) return { label, info, type: 'property' }
    const call = detail === '()' ? `${label}()` : `${label}(\${})`
    return snippetCompletion(call, { label, detail, info, type: 'method' })
  })
}

function exportOptions(isPython: boolean, source: string): Completion[] {
  return [...api.EXPORTS, ...(isPython ? api.PYTHON_EXPORTS : [])].flatMap((one) => {
    const { parameters, value, pythonValue = value } = one
    const label = isPython ? snakeCase(one.name) : one.name
    const declared = isPython
      ? `^(def ${label}\\(|${label} *[:=])`
      : `^export .*?(const|function\\*?) ${label} *[(:=<]`
    if (new RegExp(declared, 'm').test(source)) return []
    const [asValue, asFunction] = isPython
      ? [`${label} = ${pythonValue}`, `def ${label}(${parameters}):\n\t\${pass}`]
      : [`export const ${label} = ${value}`, `export function ${label}(${parameters}) {\n\t\${}\n}`]
    const type = value ? 'constant' : 'function'
    return snippetCompletion(value ? asValue : asFunction, {
      label,
      type,
      detail: 'job export',
      info: one.about,
      boost: 2,
    })
  })
}

function isRdd(node: SyntaxNode | null, source: string): boolean {
  if (!node) return false
  const text = source.slice(node.from, node.to)
  if (node.name === 'VariableName') {
    const assigned = new RegExp(
      `\\b${text.replaceAll('$', '\\$')} = \\(?\\s*(rdd\\s*\\.|[\\w.]+\\.parallelize\\()`,
    )
    return /rdd$/i.test(text) || assigned.test(source)
  }
  if (node.name === 'MemberExpression') return text.endsWith('.rdd')
  const callee = node.name === 'CallExpression' ? node.firstChild : null
  if (callee?.name !== 'MemberExpression') return false
  return (
    /\.(parallelize|textFile)$/.test(source.slice(callee.from, callee.to)) || isRdd(callee.firstChild, source)
  )
}

/** A loop's variable, or the first parameter of a function that is not given a resource. */
function isRecord(name: string, source: string): boolean {
  const word = `${name.replaceAll('$', '\\$')}(?![\\w$])`
  const declarations = [
    `(function\\*?|def)(?! *(setup|teardown|after_?[aA]ll|before_?[aA]ll)\\b) *\\w* *\\( *${word}`,
    `(?<!(setup|teardown|All) = (async )?)\\( *${word}[^()]*\\)[^()=\\n]*=>`,
    `\\b${word} *=>`,
    `lambda ${word}`,
    `(const|let|for) ${word} (of|in) `,
  ]
  return /^(row|record)$/.test(name) || new RegExp(declarations.join('|')).test(source)
}

export function completeJob(
  context: CompletionContext,
  isPython: boolean,
  columns: Column[],
): CompletionResult | null {
  const { state, pos } = context
  const [source, tree] = [state.doc.toString(), syntaxTree(state)]
  const node = tree.resolveInner(pos, -1)
  if (node.name.endsWith('Comment')) return null
  const line = source.slice(Math.max(state.doc.lineAt(pos).from, pos - 300), pos)
  const [word] = WORD.exec(line)!
  const [from, before] = [pos - word.length, line.slice(0, line.length - word.length)]

  const key = /([\w$]+)(?:\?\.)?(\[|\.get\()(?:(["'])([^"']*))?$/.exec(line)
  if (key && isRecord(key[1], source)) {
    const [, , opener, quote = '', typed = ''] = key
    if (quote || context.explicit) return asKey(columns, pos - typed.length, opener, quote)
  }

  if (node.name.endsWith('String')) {
    const isSql = /\bsql(: \w+)? =\s*$/.test(source.slice(Math.max(0, node.from - 40), node.from))
    if (!isSql || !(word || context.explicit)) return null
    return inSql(columns, from, /["'`]/.exec(source.slice(node.from, pos))?.[0] ?? '"', isPython, before)
  }

  const dot = /(?:\?|(?<!\.))\.$/.exec(before)?.[0]
  if (dot) {
    const [owner] = WORD.exec(before.slice(0, -dot.length))!
    if (owner === 'ctx') {
      const members = { ...api.CONTEXT_MEMBERS, ...(isPython && api.PYTHON_CONTEXT_MEMBERS) }
      return { from, options: optionsOf(members, isPython ? snakeCase : undefined) }
    }
    if (isRdd(tree.resolveInner(from, -1).prevSibling, source))
      return { from, options: optionsOf(api.RDD_OPERATORS) }
    if (owner === 'rows') return isPython ? null : { from, options: optionsOf(api.ROWS_METHODS) }
    return owner && isRecord(owner, source) ? afterDot(columns, from, dot, isPython) : null
  }

  // An export's snippet brings its own keywords, so it replaces those that were typed.
  const isTopLevel =
    /^((export )(const |function )?|def )?$/.test(before) &&
    !source.slice(pos, state.doc.lineAt(pos).to).trim()
  if (!isTopLevel || !(word || context.explicit)) return null
  const options = exportOptions(isPython, source).map((option): Completion => {
    const insert = option.apply as Exclude<Completion['apply'], string | undefined>
    return {
      ...option,
      apply: (view, completion, start, end) => insert(view, completion, start - before.length, end),
    }
  })
  return { from, options }
}
