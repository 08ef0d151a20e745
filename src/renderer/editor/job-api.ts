// What completion knows of the job API. Each key is a signature, and each value says what it does.
export type Members = Record<string, string>

export const RDD_OPERATORS: Members = {
  'map(f)': 'Calls f for each record.',
  'filter(f)': 'Keeps the records for which f is true.',
  'flatMap(f)': 'Calls f for each record, and passes on all that it gives.',
  'mapPartitions(f, preservesPartitioning)': "Calls f for each partition, with that partition's rows.",
  'mapPartitionsWithIndex(f, preservesPartitioning)': 'Calls f with the index and rows of each partition.',
  'glom()': 'Makes one list of each partition, and so holds all of it.',
  'mapValues(f)': 'Changes the value of each pair, and keeps the partitioning.',
  'flatMapValues(f)': 'Gives any number of values for each pair, and keeps the partitioning.',
  'keyBy(f)': 'Pairs each record with the key that f gives.',
  'keys()': 'The key of each pair.',
  'values()': 'The value of each pair.',
  'zipWithIndex()': 'Numbers the records in order. It costs an extra stage.',
  'zipWithUniqueId()': 'Gives each record an id, with gaps and with no extra stage.',
  'coalesce(numPartitions, shuffle)': 'Merges partitions. The steps before it run in as few tasks.',
  'union(other)': 'The records of both.',
  'sample(withReplacement, fraction, seed)': 'A random share of the records.',
  'cache()': 'Keeps each partition, so that a later use does not compute it again.',
  'getNumPartitions()': 'How many partitions it has.',
  'repartition(numPartitions)': 'Shuffles every record, to even out the partitions.',
  'partitionBy(numPartitions, partitionFunc)': "Shuffles every pair, by its key's hash.",
  'reduceByKey(f, numPartitions)': 'Combines the values of each key, before the shuffle and after it.',
  'aggregateByKey(zero, seqOp, combOp, numPartitions)': 'As reduceByKey, for a total of another type.',
  'groupByKey(numPartitions)': 'Shuffles every pair, and holds all the values of a key.',
  'distinct(numPartitions)': 'Drops repeated records, with a shuffle.',
  'sortBy(f, ascending, numPartitions)': 'Samples the records, then shuffles them by range and sorts them.',
  'join(other, numPartitions)': 'Matches pairs by key. It shuffles each side that is not yet placed.',
  'collect()': 'Action: every record, in order.',
  'count()': 'Action: how many records there are.',
  'take(count)': 'Action: the first records, from as few partitions as it can.',
  'reduce(f)': 'Action: combines all records into one.',
  'aggregate(zero, seqOp, combOp)': 'Action: a total for each partition, then one of those.',
  'foreach(f)': 'Action: calls f for each record, with no output.',
  'foreachPartition(f)': 'Action: calls f for each partition, with no output.',
}

export const ROWS_METHODS: Members = {
  'map(f)': 'Lazily calls f for each row.',
  'filter(f)': 'Lazily keeps the rows for which f is true.',
  'flatMap(f)': 'Lazily passes on all that f gives for each row.',
  'take(count)': 'The first rows.',
  'grouped(size)': 'Lazily gives arrays of this many rows.',
  'toArray()': 'Reads all that is left into memory.',
}

export const CONTEXT_MEMBERS: Members = {
  'setup()': "Calls the job's setup, counted and timed.",
  'teardown(resource)': "Calls the job's teardown, counted and timed.",
  'shared()': "The worker's one resource, set up on first use.",
  'parallelize(values, numSlices)': 'An RDD of these values.',
  'broadcast(value)': 'A value for tasks to read, as .value.',
  'accumulator(initial, name)': 'A sum that tasks add to. Make it outside the tasks.',
  'onTaskCompletion(hook)': 'Runs the hook when the running task ends, however it ends.',
  partitionIndex: "The running task's partition.",
  batchSize: 'The batch size setting.',
  prepared: 'What the job prepared before all variants.',
}

export const PYTHON_CONTEXT_MEMBERS: Members = {
  dataframe: 'The same data as a DataFrame.',
  spark: 'The SparkSession.',
}

export interface JobExport {
  name: string
  about: string
  /** A function has these. */
  parameters?: string
  /** Anything else has a value to start from, as a snippet. */
  value?: string
  pythonValue?: string
}

export const EXPORTS: JobExport[] = [
  {
    name: 'data',
    value: '"${./orders.csv}"',
    about: 'A path, a list of records, or a function that gives them.',
  },
  { name: 'partitions', value: '${count}', about: 'How many partitions; 8 if absent.' },
  {
    name: 'compare',
    value: '["map", "mapPartitions"]',
    about: 'The variants that run by default, baseline first.',
  },
  { name: 'heapLimitMb', value: '${megabytes}', about: "Fails a run when a worker's live heap passes this." },
  { name: 'sql', value: '"SELECT ${*} FROM input"', about: 'The query of the builtin variant.' },
  {
    name: 'variants',
    value: '{\n\t${name}: (rdd, ctx) => rdd${},\n}',
    pythonValue: '{\n\t"${name}": lambda rdd, ctx: rdd${},\n}',
    about: 'Your own pipelines, by name.',
  },
  { name: 'setup', parameters: '', about: 'Opens a resource.' },
  { name: 'transform', parameters: 'record, resource', about: 'Gives one result for one record.' },
  {
    name: 'transformBatch',
    parameters: 'records, resource',
    about: 'Gives one result for each record of a batch.',
  },
  { name: 'teardown', parameters: 'resource', about: 'Closes the resource.' },
  {
    name: 'beforeAll',
    parameters: 'folder',
    about: 'Runs once before all variants. Setup gets what it returns.',
  },
  { name: 'afterAll', parameters: 'prepared', about: 'Runs once after all variants.' },
]

export const PYTHON_EXPORTS: JobExport[] = [
  { name: 'schema', value: '"${item STRING}"', about: 'The type of the result, for udf and mapInPandas.' },
]
