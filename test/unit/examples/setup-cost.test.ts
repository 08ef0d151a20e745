import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { runOnce } from '../../../engine/commands/run-once.ts'
import { data as reviews } from '../../../resources/examples/model-load.ts'
import { data as parcels } from '../../../resources/examples/web-api.ts'
import { example, exampleInOwnFolder, outputChecks, pathOf, stepsOf } from './example.ts'

test('10,000 orders open 10,000 connections against 8', async () => {
  const result = await example('enrich-orders').compare()
  expect(result.runs.map(({ setups }) => setups)).toEqual([10_000, 8])
  expect(outputChecks(result)).toEqual(['identical'])
})

test.for(['map', 'mapPartitions', 'builtin'])(
  '%s converts the three prices to 1104, 27.55 and 82.34',
  async (variant) => {
    expect(await example('currency').output(variant)).toMatchObject([
      { eur: 1104 },
      { eur: 27.55 },
      { eur: 82.34 },
    ])
  },
)

test('on a large input there is no setup to save, and builtin gives the same output', async () => {
  const result = await example('currency-large').compare()
  expect(result.runs.map(({ variant, setups, records }) => [variant, setups, records?.out])).toEqual([
    ['map', 0, 300_000],
    ['mapPartitions', 0, 300_000],
    ['builtin', 0, 300_000],
  ])
  expect(stepsOf(result.run.map, 'map')).toMatchObject([{ calls: 300_000 }])
  expect(outputChecks(result)).toEqual(['identical', 'identical'])
})

test('four lookups open 4 connections against 2, and P999 gives N/A and 0', async () => {
  const it = example('product-lookup')
  const result = await it.compare()
  expect(result.runs).toMatchObject([
    { setups: 4, teardowns: 4 },
    { setups: 2, teardowns: 2 },
  ])
  expect(outputChecks(result)).toEqual(['identical'])
  expect(await it.output('map')).toEqual([
    { id: 'P101', name: 'Laptop', price: 1200 },
    { id: 'P203', name: 'Mouse', price: 29.95 },
    { id: 'P305', name: 'Keyboard', price: 89.5 },
    { id: 'P999', name: 'N/A', price: 0 },
  ])
})

test.for([
  ['map', '100 requests on 100 connections'],
  ['mapPartitions', '100 requests on 4 connections'],
  ['mapPartitions-batch', '4 requests on 4 connections'],
])('under %s the web API counts %s', async ([variant, served]) => {
  let [printed, output] = ['', '']
  const error = await runOnce(
    { job: pathOf('web-api'), variants: [variant], workers: 2 },
    example('web-api').runtime,
    (lines) => void (output += lines),
    { onJobOutput: (text) => void (printed += text) },
  )
  expect(error).toBeUndefined()
  expect(printed).toBe(`Over all passes, the API served ${served}.\n`)
  const priced = [...parcels()].map((parcel) => ({
    ...parcel,
    cents: 350 + 50 * Math.floor((parcel.grams - 1) / 500),
  }))
  expect(output).toBe(priced.map((parcel) => `${JSON.stringify(parcel)}\n`).join(''))
})

test('the model is loaded for each record, each partition and each worker, and its file gives the scores', async () => {
  const it = exampleInOwnFolder('model-load')
  const result = await it.compare()
  expect(result.runs.map(({ setups }) => setups)).toEqual([400, 16, 2])
  expect(outputChecks(result)).toEqual(['identical', 'identical'])
  const weights = Object.fromEntries(JSON.parse(readFileSync(it.path('model.json'), 'utf8')))
  const scores = [...reviews()].map(({ id, text }) => ({
    id,
    score: text.split(' ').reduce((sum, word) => sum + weights[word], 0),
  }))
  expect(await it.output('map-shared')).toEqual(scores)
})
