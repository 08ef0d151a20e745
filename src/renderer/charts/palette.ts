// Variants take Okabe and Ito's colours and partitions Paul Tol's; both sets suit colour-blind readers.

export interface Theme {
  text: string
  faintText: string
  rule: string
  surface: string
  danger: string
  wait: string
  setup: string
  firstUse: string
  teardown: string
  shuffle: string
}

export const LIGHT: Theme = {
  text: '#1b1f27',
  faintText: '#5b6472',
  rule: '#e6e9ee',
  surface: '#ffffff',
  danger: '#b3261e',
  wait: '#c5cbd5',
  setup: '#f2c230',
  firstUse: '#f8e39b',
  teardown: '#3d4655',
  shuffle: '#8419d6',
}

export const DARK: Theme = {
  text: '#e7eaf0',
  faintText: '#9ba4b3',
  rule: '#2a2e37',
  surface: '#16181d',
  danger: '#ff8a80',
  wait: '#4b5361',
  setup: '#f2c230',
  firstUse: '#8f7a2e',
  teardown: '#d5dae3',
  shuffle: '#ac70ff',
}

// The blue is a little lighter than the original, to show on a dark background too.
const VARIANT_COLOURS = ['#d55e00', '#1f83c6', '#009e73', '#cc79a7', '#56b4e9', '#999933']
const DERIVED = ['map', 'mapPartitions', 'mapPartitions-list', 'mapPartitions-batch', 'map-shared', 'builtin']

/** A derived variant has the same colour in every comparison. A job's own take those left, in order. */
export function variantColours(variants: string[]): string[] {
  const free = VARIANT_COLOURS.filter((_, index) => !variants.includes(DERIVED[index]))
  const pool = free.length > 0 ? free : VARIANT_COLOURS
  let next = 0
  // Runs from different comparisons may share a name, and only the first takes its colour.
  const own = (name: string, index: number): number =>
    variants.indexOf(name) === index ? DERIVED.indexOf(name) : -1
  return variants.map((name, index) => VARIANT_COLOURS[own(name, index)] ?? pool[next++ % pool.length])
}

export const PARTITION_COLOURS = [
  '#4477aa',
  '#ee6677',
  '#228833',
  '#ccbb44',
  '#aa3377',
  '#66ccee',
  '#ee7733',
  '#999999',
]
