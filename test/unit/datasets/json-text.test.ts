import { expect, test } from 'vitest'
import { toJsonText } from '../../../engine/datasets/json-text.ts'

const shared = { a: 1n }

test.for<[string, unknown, string]>([
  ['plain data', { a: [1, 'x\ny', null, true] }, '{"a":[1,"x\\ny",null,true]}'],
  ['undefined', undefined, 'null'],
  ['an undefined member', { a: undefined }, '{"a":null}'],
  ['a hole', new Array(1), '[null]'],
  ['a bigint', [9007199254740993n], '["9007199254740993"]'],
  ['NaN and the infinities', [NaN, Infinity, -Infinity], '["NaN","Infinity","-Infinity"]'],
  ['dates', [new Date(0), new Date(NaN)], '["1970-01-01T00:00:00.000Z","Invalid Date"]'],
  ['a Map of Sets', new Map([[1, new Set([2n])]]), '[[1,["2"]]]'],
  ['bytes', [Buffer.from('hi'), new Int8Array([-1])], '["aGk=",[-1]]'],
  ['an error', new TypeError('no'), '{"name":"TypeError","message":"no"}'],
  ['an object with toJSON', new URL('https://example.com/'), '"https://example.com/"'],
  ['one object twice', [shared, shared], '[{"a":"1"},{"a":"1"}]'],
])('%s as JSON', ([, value, text]) => {
  expect(toJsonText(value)).toBe(text)
})

test('a cycle is named by its path', () => {
  const record = { items: [] as unknown[] }
  record.items.push(record)
  expect(() => toJsonText(record)).toThrow('record.items[0] refers back')
})
