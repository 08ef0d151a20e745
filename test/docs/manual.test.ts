// Runs what the manual tells its reader to type. docs/reference/operators.md has a test of its own.
import { once } from 'node:events'
import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { root } from '../../scripts/setup/root.js'
import { sparkCli } from '../spark/pyspark.ts'
import { type Cli, cli } from '../support/cli.ts'
import { withLongTests } from '../support/long.ts'
import { needs } from '../support/needs.ts'

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll('\\', '/')}`),
]
const textOf = (page: string): string => readFileSync(join(root, page), 'utf8')

const needsSpark = (page: string): boolean => /```python|^partscope spark /m.test(textOf(page))

interface Step {
  /** A job to save first. */
  job?: { name: string; source: string }
  words: string[]
}

/** A job snippet is saved for the commands that follow it. If none follows, it is compared. */
function stepsOf(page: string): Step[] {
  const steps: Step[] = []
  let job: Step['job']
  const flush = () => job && steps.push({ job, words: ['compare', job.name] })
  for (const [, language, body] of textOf(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)) {
    if ((language === 'ts' && body.includes('export ')) || language === 'python') {
      flush()
      job = {
        name: language === 'ts' ? 'job.ts' : body.includes('SparkSession') ? 'score_reviews.py' : 'job.py',
        source: body,
      }
    }
    for (const line of language === 'sh' ? body.split('\n') : []) {
      const [, command] = /^(?:npx )?partscope (.*?)\s*(?:[|#].*)?$/.exec(line) ?? []
      if (!command || line.includes('on a cluster')) continue
      steps.push({ job, words: command.split(/\s+/).map((word) => word.replaceAll("'", '')) })
      job = undefined
    }
  }
  flush()
  return steps
}

/** The files that a page takes its reader to have. */
function furnish({ write, path }: Cli): void {
  write('orders.csv', 'product,price\nP1,1200\nP2,29.95\n')
  write('job.ts', 'export const data = [1, 2, 3], transform = (n) => n * 2')
  write('before.py', 'from pyspark import SparkContext\nSparkContext().parallelize([1], 1).count()')
  write('after.py', '')
  copyFileSync(join(root, 'resources/examples/typed-dataset/map.gz'), path('before.zstd'))
  copyFileSync(join(root, 'resources/examples/typed-dataset/mapPartitions.gz'), path('after.zstd'))
}

test.for(PAGES.filter((page) => stepsOf(page).length > 0 && (withLongTests || !needsSpark(page))))(
  'the commands and jobs of %s run',
  { timeout: 400_000 },
  async (page, context) => {
    if (needsSpark(page)) needs(context, 'java', 'python')
    const partscope = needsSpark(page) ? sparkCli() : { ...cli(), quick: [] }
    furnish(partscope)
    for (const { job, words } of stepsOf(page)) {
      if (job) partscope.write(job.name, job.source)
      const briefly = ['compare', 'sweep'].includes(words[0]) ? ['--repeats', '1'] : []
      const { child, done } = partscope.start(...words, ...briefly, ...partscope.quick)
      if (words[0] === 'serve')
        expect(String(await once(child.stdout, 'data'))).toMatch(/^http:\/\/127\.0\.0\.1:4747\//)
      else expect(await done, words.join(' ')).toMatchObject({ code: 0 })
    }
  },
)

test('every link in the manual leads to a file, and to a heading if it names one', () => {
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https:|")([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page
      const slugs = (text: string) =>
        [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-'),
        )
      return existsSync(join(root, target)) && (!anchor || slugs(textOf(target)).includes(anchor))
        ? []
        : `${page}: ${link}`
    }),
  )
  expect(broken).toEqual([])
  const unlisted = PAGES.filter(
    (page) => /^docs.(?!README)/.test(page) && !textOf('docs/README.md').includes(`(${page.slice(5)})`),
  )
  expect(unlisted).toEqual([])
})
