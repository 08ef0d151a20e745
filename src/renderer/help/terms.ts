// What the window says of its own words. The manual's glossary is made from this file.

export const VARIANTS: Record<string, string> = {
  map: 'Calls setup, your function and teardown for every record.',
  mapPartitions:
    'Calls setup once for each partition, and passes the records through your function one at a time.',
  'mapPartitions-list':
    'Works like mapPartitions, but gathers the whole partition in a list before it gives any of it on.',
  'mapPartitions-batch':
    'Calls setup once for each partition, and gives your batch function many records at a time.',
  'map-shared': 'Works like map, but each worker calls setup once and keeps the result for all of its tasks.',
  builtin: "Runs the job's SQL query in place of your function.",
  udf: 'Runs your function as a Python UDF on a DataFrame, with a setup for every row.',
  mapInPandas: 'Runs your function over batches of a DataFrame, with one setup for each partition.',
  'dataset-map': 'Runs your function through the typed Dataset.map, with a setup for every record.',
  'dataset-mapPartitions':
    'Runs your function through the typed Dataset.mapPartitions, with one setup for each partition.',
}

export const TERMS: Record<string, string> = {
  Arrival: 'The order in which records were finished, which is the order that foreach and side effects see.',
  Baseline: 'The first variant. Every other variant is compared with it.',
  'Batch size': 'How many records the mapPartitions-batch variant hands to your batch function at once.',
  Budget:
    'The seconds that each variant may use for all of its passes. A variant that runs out is stopped, and keeps what was measured.',
  Collected: 'The order that collect() returns: partition by partition.',
  Finding: 'A fault that Partscope has seen in one run, with its evidence, its line and its fix.',
  Heap: 'The memory that holds objects. Live heap is what remains after garbage collection.',
  'Heap limit':
    'A task fails when it holds more megabytes than this, as it would on an executor of that size.',
  'Held in collections':
    'The most that one task on the JVM gathered in lists, maps and buffers. Tasks share one heap, so nothing else can be told apart.',
  'Inspection pass':
    'One run with every probe on, which gives the heap, the output and its order. The probes slow it down, so it is not timed.',
  Job: 'Your logic in a form that Partscope can run in several ways: a setup, a function for one record, and a teardown.',
  Master: "The address of the cluster that Spark runs on. local[*] means this machine's cores.",
  Ordering:
    'Each point is one record, placed by its position in the input and in the output. A straight diagonal means that the order was kept.',
  'Own time':
    "Each variant's chart is stretched to that variant's own duration, which shows the shape of a short run.",
  Partitions: 'The pieces that the dataset is cut into. One task handles one partition.',
  'Peak live heap': 'The most memory that one task held at once, without garbage.',
  'Peak Python heap': 'The most memory that Python objects took in one task.',
  Program: 'A script, source file or jar that starts Spark for itself. Partscope runs it unchanged.',
  Recording: 'A file that holds the measurements of one block of a notebook.',
  'Records out': 'How many records the last step gave.',
  Repeats:
    'The number of timed passes. When it is empty, Partscope repeats until the verdict is settled or the budget is used.',
  Setups: 'Calls that make something costly, such as a connection or a model.',
  'Shared time': 'All variants are drawn on one time axis, so their lengths can be compared.',
  Site: 'One line of your code that makes setups or requests.',
  Sweep: 'The same comparison at several numbers of partitions or workers, or at several batch sizes.',
  Tasks: 'One task runs the code on one partition. Each bar of the chart is a task.',
  Time: 'The median of the timed passes. For a program or a log, it is the time during which a Spark job was running.',
  'Timed pass': 'One run over the whole dataset with only the lightest probes on.',
  Variants: 'The ways in which the same logic is run, such as map and mapPartitions.',
  Verdict: 'Whether a variant is faster or slower than the baseline, and whether its output is the same.',
  Workers: 'The threads or executor cores that run tasks at the same time.',
}

/** The explanation of the term that a label starts with, such as "Heap limit (MB)". The longest term wins. */
export function meaningOf(label: string): string | undefined {
  const [term] = Object.keys(TERMS)
    .filter((name) => label.toLowerCase().startsWith(name.toLowerCase()))
    .sort((a, b) => b.length - a.length)
  return TERMS[term]
}

export function meaningOfVariant(name: string): string {
  return Object.hasOwn(VARIANTS, name) ? VARIANTS[name] : 'This variant is written in the job itself.'
}
