import { spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, truncateSync, utimesSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { loadDataset } from '../../../engine/datasets/load.ts'
import { fileOf, newFolder, recordsOf } from './scratch.ts'

test('a second load decodes nothing, unless the options differ', async () => {
  const [path, cacheFolder, onProgress] = [fileOf('a\n1\n'), newFolder(), vi.fn()]
  const first = await loadDataset(path, { cacheFolder })
  expect(await loadDataset(path, { cacheFolder, onProgress, options: { header: undefined } })).toEqual(first)
  expect(onProgress).not.toHaveBeenCalled()
  expect((await loadDataset(path, { cacheFolder, options: { header: false } })).rows).toBe(2)
})

test('a change is noticed even with the same size and modification time', async () => {
  const [path, cacheFolder] = [fileOf('a\n1\n'), newFolder()]
  utimesSync(path, 1000, 1000)
  await loadDataset(path, { cacheFolder })
  await new Promise((resolve) => setTimeout(resolve, 20))
  writeFileSync(path, 'a\n2\n')
  utimesSync(path, 1000, 1000)
  expect(recordsOf(await loadDataset(path, { cacheFolder }))).toEqual([{ a: 2 }])
})

test("two loads at once leave one copy, and clear a dead process's draft", async () => {
  const [path, cacheFolder] = [fileOf('a\n1\n'), newFolder()]
  mkdirSync(join(cacheFolder, `draft-${spawnSync(process.execPath, ['--version']).pid}-x`))
  const both = await Promise.all([1, 2].map(() => loadDataset(path, { cacheFolder })))
  expect(both.map((dataset) => recordsOf(dataset))).toEqual([[{ a: 1 }], [{ a: 1 }]])
  expect(readdirSync(cacheFolder).filter((name) => !name.startsWith('lease-'))).toEqual([
    basename(both[0].folder),
  ])
})

test('a damaged copy is refused by the reader and replaced by the next load', async () => {
  const [path, cacheFolder] = [fileOf('a\n1\n'), newFolder()]
  const dataset = await loadDataset(path, { cacheFolder })
  truncateSync(join(dataset.folder, 'chunks.bin'), 4)
  expect(() => recordsOf(dataset)).toThrow('missing or damaged')
  expect(recordsOf(await loadDataset(path, { cacheFolder }))).toEqual([{ a: 1 }])
})

test('a file that changes while it is read is refused and leaves nothing', async () => {
  const [path, cacheFolder] = [fileOf(`a\n${'123456789\n'.repeat(250_000)}`), newFolder()]
  const onProgress = (): void => writeFileSync(path, '1\n', { flag: 'a' })
  await expect(loadDataset(path, { cacheFolder, onProgress })).rejects.toThrow('changed while it was read')
  expect(readdirSync(cacheFolder).filter((name) => !name.startsWith('lease-'))).toEqual([])
})

test('a missing file, an empty folder and an unusable cache each get their own message', async () => {
  const cacheFolder = newFolder()
  await expect(loadDataset(join(cacheFolder, 'x.csv'), { cacheFolder })).rejects.toThrow('no such file')
  await expect(loadDataset(cacheFolder, { cacheFolder })).rejects.toThrow('no data file in it')
  await expect(loadDataset(fileOf('a\n'), { cacheFolder: fileOf('') })).rejects.toThrow('PARTSCOPE_HOME')
})
