import { appendFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { importLogs } from '../../engine/commands/import-logs.ts'
import { parseJsonLines } from '../support/cli.ts'
import { needs } from '../support/needs.ts'
import { askSpark, SPARK_TIMEOUT_MS, sparkCli } from './pyspark.ts'

interface Answer {
  tables: Record<string, unknown[]>
  operators: [string, number][]
  logs: string
}

test(
  "tables give the rows that their own libraries read, and operators the rows of Spark's UI",
  { timeout: SPARK_TIMEOUT_MS },
  async (context) => {
    needs(context, 'java', 'python')
    const { folder, run, path } = sparkCli()
    const { tables, operators, logs } = await askSpark<Answer>(
      'write_tables.py',
      { folder },
      'pyarrow',
      'tables',
    )
    const byId = (rows: unknown[]) => rows.toSorted((a, b) => Object(a).id - Object(b).id)
    for (const [name, rows] of Object.entries(tables)) {
      const { stdout, stderr } = await run('data', name, '--rows', '--keep-spaces')
      expect.soft(byId(parseJsonLines(stdout)), `${name}: ${stderr}`).toEqual(byId(rows))
    }
    for (const name of ['delta', 'iceberg', 'deflate.avro', 'snappy'])
      expect
        .soft(JSON.parse((await run('data', name, '--rows-limit', '3', '--json')).stdout), name)
        .toMatchObject({ rows: 3, warnings: expect.arrayContaining([expect.stringContaining('sample')]) })

    expect(await run('data', 'iceberg/data')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('replaced rows'),
    })
    const protocol = { minReaderVersion: 3, minWriterVersion: 7, readerFeatures: ['futureThing'] }
    const last = readdirSync(path('delta', '_delta_log'))
      .filter((name) => /^\d+\.json$/.test(name))
      .sort()
      .at(-1)!
    appendFileSync(path('delta', '_delta_log', last), `\n${JSON.stringify({ protocol })}\n`)
    expect(await run('data', 'delta')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('futureThing'),
    })

    const [{ spark }] = (
      await importLogs(
        [
          join(
            logs,
            readdirSync(logs).find((name) => name[0] !== '.')!,
          ),
        ],
        {},
      )
    ).runs
    const { nodes } = spark!.sqlPlans[0]
    expect(
      nodes
        .flatMap(({ name, rows }) => (rows === undefined || /Exchange/.test(name) ? [] : [[name, rows]]))
        .sort(),
    ).toEqual(operators.sort())
    expect(nodes.flatMap(({ python }) => python?.functions ?? [])).toEqual(['slowly'])
  },
)
