// The fields of a record, found in its JSON text. JSON.parse would round long numbers and refuse a text that was cut.

export interface Field {
  /** Where it stands in the text, with its key if it has one. */
  from: number
  to: number
  /** Equal for equal values, however they were written. */
  value: string
  name: string
}

export interface RecordFields {
  /** By path. A list or object is a field only when it is empty. */
  fields: Map<string, Field>
  isCut: boolean
}

const TOKEN = /"(?:[^"\\]|\\.)*"|"[^]*|[{}[\]:,]|[^\s{}[\]:,"]+/g

function textOf(token: string): string | undefined {
  try {
    return JSON.parse(token) as string
  } catch {
    return undefined
  }
}

function valueOf(token: string): string {
  if (token.startsWith('"')) return `"${textOf(token) ?? token}`
  return /^-?\d+$/.test(token) || Number.isNaN(Number(token)) ? token : String(Number(token))
}

export function recordFields(text: string): RecordFields {
  const tokens = [...text.matchAll(TOKEN)]
  const fields = new Map<string, Field>()
  const path: (string | number)[] = []
  let keyFrom: number | undefined
  const add = (from: number, to: number, value: string): void => {
    const name = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${part}`)).join('')
    fields.set(JSON.stringify(path), { from: keyFrom ?? from, to, value, name: name.replace(/^\./, '') })
  }
  for (let at = 0; at < tokens.length; at++) {
    const { 0: token, index } = tokens[at]
    const next = tokens.at(at + 1)
    const last = path.at(-1)
    if (next?.[0] === ':') {
      path[Math.max(0, path.length - 1)] = textOf(token) ?? token
      keyFrom = index
      at++
      continue
    }
    if (token === '{' || token === '[') {
      if (next?.[0] === '}' || next?.[0] === ']') add(index, tokens[++at].index + 1, token)
      else path.push(token === '[' ? 0 : '')
    } else if (token === '}' || token === ']') path.pop()
    else if (token === ',') {
      if (typeof last === 'number') path[path.length - 1] = last + 1
    }
    // The last value of a text that was cut is not whole, so nothing can be said of it.
    else if (next || path.length === 0) add(index, index + token.length, valueOf(token))
    keyFrom = undefined
  }
  return { fields, isCut: path.length > 0 }
}
