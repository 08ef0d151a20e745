export interface ExampleEntry {
  /** The job is `<id>.ts`, in this folder. */
  id: string
  title: string
  topic: string
  /** What to look for, in two sentences. */
  description: string
}

export const examples: ExampleEntry[] = [
  {
    id: 'enrich-orders',
    title: 'Enrich orders from a database',
    topic: 'Setup cost',
    description:
      'Each order looks its product up in a real SQLite database. See map open a connection for every record, and mapPartitions one for each partition.',
  },
]
