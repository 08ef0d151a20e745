export type Random = () => number

const ODD_BYTES = [
  '\0',
  '\xff\xff\xff\xff',
  '\xff\xff\xff\x03',
  '\0\0\0\0',
  '\xff\xfe',
  '\xef\xbb\xbf',
  '\x80',
  ...'",;\t|\r\n\\{[-.e',
].map((text) => Buffer.from(text, 'latin1'))
const ODD_NUMBERS = [0, -1, 0.5, 1, 99, 2 ** 31, 2 ** 53, 1e17, 1e308, -1e308, 5e-324]
const ODD_TEXTS = [
  '',
  ' ',
  '__proto__',
  'constructor',
  '\ud800',
  '\x1b[2J',
  '</script>',
  'a'.repeat(50_000),
  '9'.repeat(400),
  `WholeStageCodegen (${'9'.repeat(400)})`,
]
const ODD_VALUES = [null, true, [], {}, [[]], [null], { toString: 1 }, ...ODD_NUMBERS, ...ODD_TEXTS]

export function pick<Item>(items: readonly Item[], random: Random): Item {
  return items[Math.floor(random() * items.length)]
}

export function mutatedBytes(sound: Buffer, random: Random): Buffer {
  let bytes = sound
  for (let changes = pick([1, 1, 2, 5], random); changes > 0; changes--) {
    // Lengths and marks are mostly at the two ends.
    const at = Math.floor(pick([random(), random(), random() ** 6, 1 - random() ** 6], random) * bytes.length)
    const [before, rest] = [bytes.subarray(0, at), bytes.subarray(at)]
    const [odd, span] = [pick(ODD_BYTES, random), Math.ceil(random() ** 3 * 200)]
    const choices = [
      [Buffer.of(rest[0] ^ (1 << (random() * 8))), rest.subarray(1)],
      [odd, rest.subarray(odd.length)],
      [odd, rest],
      [rest.subarray(span)],
      [...Array<Buffer>(pick([1, 300], random)).fill(rest.subarray(0, span)), rest],
      [],
    ]
    bytes = Buffer.concat([before, ...pick(choices, random)])
  }
  return bytes
}

type Holder = Record<string, unknown>

function placesIn(value: unknown): [Holder, string][] {
  if (typeof value !== 'object' || value === null) return []
  return Object.entries(value).flatMap(([key, inner]) => [
    [value as Holder, key] as [Holder, string],
    ...placesIn(inner),
  ])
}

/** Still JSON, and mostly of the right types, so that it gets past the parser and the schema. */
export function mutatedValue<Value>(sound: Value, random: Random): Value {
  const value = structuredClone(sound)
  const places = placesIn(value)
  for (let changes = pick([1, 1, 2, 4], random); changes > 0; changes--) {
    // By name first, or the long columns of numbers would take nearly every change.
    const name = pick([...new Set(places.map(([, key]) => key.replace(/^\d+$/, '0')))], random)
    const [holder, key] = pick(
      places.filter(([, key]) => key.replace(/^\d+$/, '0') === name),
      random,
    )
    const old = holder[key]
    const alike = Array.isArray(old)
      ? [[], old.slice(1), [...old, ...old], old.toReversed()]
      : typeof old === 'number'
        ? ODD_NUMBERS
        : typeof old === 'string'
          ? ODD_TEXTS
          : [undefined]
    holder[key] = structuredClone(
      pick<unknown>(pick([alike, alike, alike, [undefined], ODD_VALUES], random), random),
    )
  }
  return value
}
