// Turns a bundled job into a module whose default export evaluates the job afresh. Every line keeps its number, so the
// source map still holds, and V8 keeps the compiled code from one evaluation to the next.
import { type ImportDeclaration, parse } from 'acorn'
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isStateless, readingLines } from './syntax.ts'

function isCommonJs(url: string): boolean {
  if (!url.startsWith('file:') || url.endsWith('.mjs')) return false
  for (let folder = dirname(fileURLToPath(url)); !url.endsWith('.cjs'); folder = dirname(folder)) {
    const manifest = join(folder, 'package.json')
    if (existsSync(manifest)) return !/"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'))
    if (folder === dirname(folder)) break
  }
  return true
}

const nameOf = (node: { type: string; name?: string; value?: unknown }): string =>
  JSON.stringify(node.name ?? node.value)

/** Node sees only those names of a CommonJS package that it can find without running it. A bundler gives them all. */
function importText(statement: ImportDeclaration, code: string): string {
  const { source, specifiers, start, end } = statement
  if (specifiers.length === 0 || !isCommonJs(String(source.value))) return code.slice(start, end)
  const whole = `__package${start}`
  const bindings = specifiers.map((specifier) => {
    const { local, type } = specifier
    if (type === 'ImportNamespaceSpecifier') return `${local.name} = { ...${whole}, default: ${whole} }`
    const name = type === 'ImportSpecifier' ? nameOf(specifier.imported) : '"default"'
    return `${local.name} = ${name === '"default"' ? whole : `${whole}[${name}]`}`
  })
  return `import ${whole} from ${source.raw}; const ${bindings.join(', ')};`
}

export function asEvaluable(code: string): string {
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true })
  const [imports, exported]: [string[], string[]] = [[], []]
  let [body, at] = ['', 0]
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration') imports.push(importText(statement, code))
    else if (statement.type === 'ExportNamedDeclaration')
      exported.push(
        ...statement.specifiers.map(
          ({ exported: name, local }) => `${nameOf(name)}: ${code.slice(local.start, local.end)}`,
        ),
      )
    else if (statement.type !== 'ExportAllDeclaration') continue
    body +=
      code.slice(at, statement.start) + code.slice(statement.start, statement.end).replace(/[^\n]/g, ' ')
    at = statement.end
  }
  const facts = { isStateless: isStateless(program), ...readingLines(program) }
  return [
    `export default async function () { ${(body + code.slice(at)).replace(/^#!.*/, '')}`,
    `return { ${exported.join(', ')} } }`,
    ...imports,
    `export const facts = ${JSON.stringify(facts)}`,
  ].join('\n')
}
