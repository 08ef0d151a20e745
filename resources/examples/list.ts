export interface ExampleEntry {
  /** The comment that its source opens with is its description. */
  id: string
  title: string
  topic: string
  /** In this folder. */
  source: string
  /** For an example that is opened and not run: event logs that were recorded from its source. */
  logs?: string[]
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
  'On real Spark': {
    'programs/score_reviews.py': 'Diagnose an unchanged script',
    'enrich-orders.py': 'Enrich orders, in Python',
    'lazy-or-list.py': 'A generator or a list, in Python',
    'totals-by-key.py': 'Aggregate by partition, in Python',
    'currency.py': 'A UDF, pandas or a built-in',
    'typed-dataset': 'mapPartitions splits code generation',
  },
  'In Scala and Java': {
    'jvm/ClosingConnections.scala': 'When to close a connection, in Scala',
    'jvm/LazyOrList.scala': 'A lazy iterator or toList',
    'jvm/TotalsByKey.java': 'Aggregate by partition, in Java',
    'jvm/TypedMap.scala': 'Typed map and code generation, live',
  },
}

const RECORDED: Record<string, Pick<ExampleEntry, 'source' | 'logs'>> = {
  'typed-dataset': {
    source: 'typed-dataset/TypedDataset.java',
    logs: ['typed-dataset/map.gz', 'typed-dataset/mapPartitions.gz'],
  },
}

export const examples: ExampleEntry[] = Object.entries(TOPICS).flatMap(([topic, titles]) =>
  Object.entries(titles).map(([id, title]) => ({
    id,
    title,
    topic,
    ...(RECORDED[id] ?? { source: id.includes('.') ? id : `${id}.ts` }),
  })),
)
