export interface ExampleEntry {
  /** The job is `<id>.ts`, in this folder. The comment that it opens with is its description. */
  id: string
  title: string
  topic: string
}

/** Titles by id, under each topic. */
const TOPICS: Record<string, Record<string, string>> = {
  'Setup cost': {
    'enrich-orders': 'Enrich orders from a database',
    'product-lookup': 'Four lookups, two partitions',
    'web-api': 'Call a web API in batches',
    'model-load': 'Load a model once',
    currency: 'Convert three prices',
    'currency-large': 'No setup, little to gain',
  },
  'Memory and resources': {
    'lazy-or-list': 'A lazy iterator or a list',
    'closing-connections': 'When to close a connection',
    'file-per-partition': 'One file for each partition',
    'foreach-writes': 'Write to a database',
  },
  'Shuffles and keys': {
    'word-count': 'Count words three ways',
    'totals-by-key': 'Aggregate what is already partitioned',
    'preserves-partitioning': 'Save a shuffle',
    'changed-keys': 'A false promise about keys',
    'skewed-key': 'One hot key, one straggler',
  },
  'The operator family': {
    'partition-sums': 'Sum and count each partition',
    'flat-map-squares': 'Flatten lists of squares',
    'keep-keys': 'Change values, keep keys',
    'one-to-many': 'One record in, many out',
    'map-then-filter': 'Map and filter in one step',
    'running-total': 'A running total',
    'drop-repeats': 'Drop repeats',
    'unique-ids': 'Unique ids without a shuffle',
  },
}

export const examples: ExampleEntry[] = Object.entries(TOPICS).flatMap(([topic, titles]) =>
  Object.entries(titles).map(([id, title]) => ({ id, title, topic })),
)
