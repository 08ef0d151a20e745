import { expect, test, vi } from 'vitest'
import { KeepAlive } from '../../../engine/processes/keep-alive.ts'

function process() {
  const { promise: exited, resolve: end } = Promise.withResolvers<void>()
  const it = { exited, isClosed: false, end, close: async () => ((it.isClosed = true), end()) }
  return it
}

test('a kept process is given back for its key, and ended for another key, when idle, and on closing', async () => {
  const changes: boolean[] = []
  const keeper = new KeepAlive((isKeeping) => changes.push(isKeeping), 200)
  const [reused, idle, late] = [process(), process(), process()]
  await keeper.keep('a', reused)
  expect([await keeper.take('a'), reused.isClosed]).toEqual([reused, false])
  await keeper.keep('a', reused)
  expect([await keeper.take('b'), reused.isClosed]).toEqual([undefined, true])
  await keeper.keep('a', idle)
  await vi.waitFor(() => expect(idle.isClosed).toBe(true), { timeout: 20_000 })
  await keeper.close()
  await keeper.keep('a', late)
  expect([late.isClosed, changes]).toEqual([true, [true, false, true, false, true, false]])
})

test('a kept process that ends by itself is forgotten', async () => {
  const [keeper, dying] = [new KeepAlive(() => {}), process()]
  await keeper.keep('a', dying)
  dying.end()
  await dying.exited
  expect(keeper.isKeeping).toBe(false)
})
