import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { outlineJob } from '../../../engine/commands/outline.ts'
import { root } from '../../../scripts/setup/root.js'
import { listExamples } from '../../../src/workbench/examples.ts'

const examples = listExamples(root)
const ids = examples.map(({ id }) => id)

test('every job in the folder is listed, and is in the manual', () => {
  const files = readdirSync(join(root, 'resources', 'examples'))
    .flatMap((name) =>
      /^(jvm|programs)$/.test(name)
        ? readdirSync(join(root, 'resources', 'examples', name)).map((file) => `${name}/${file}`)
        : name,
    )
    .filter((name) => !name.endsWith('__pycache__'))
    .map((name) => name.replace(/\.ts$/, ''))
  expect(files.sort()).toEqual([...ids, 'list', 'seeded', 'seeded.py'].sort())
  const manual = readFileSync(join(root, 'docs', 'reference', 'examples.md'), 'utf8')
  expect([...manual.matchAll(/^\| `([\w./-]+)`/gm)].map(([, id]) => id).sort()).toEqual(ids.toSorted())
})

test('the first example is described by the comment that it opens with', () => {
  expect(examples[0]).toMatchObject({
    id: 'enrich-orders',
    description: expect.stringMatching(/^Each order .* database\. See map .* partition\.$/),
  })
})

test.for(examples.filter(({ logs }) => !logs))(
  '$id opens with two sentences, and shows its variants without being run',
  async ({ description, path }) => {
    expect(description.match(/\.( |$)/g)).toEqual(['. ', '.'])
    const { variants = [], hasData, isScript } = await outlineJob(path)
    expect(Boolean(isScript)).toBe(path.includes('programs'))
    if (isScript) return
    expect(hasData).toBe(true)
    expect(variants.filter(({ byDefault }) => byDefault).length).toBeGreaterThan(1)
  },
)
