/** Topics come in the order of their first example, so the list's order is the order of the lessons. */
export function byTopic<Item extends { topic: string }>(
  examples: Item[],
): { topic: string; examples: Item[] }[] {
  return [...new Set(examples.map(({ topic }) => topic))].map((topic) => ({
    topic,
    examples: examples.filter((example) => example.topic === topic),
  }))
}
