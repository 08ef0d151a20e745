import type { Command } from 'commander'
import type { Example } from '../../workbench/api.ts'
import type { Host } from '../host.ts'

export function addExamples(program: Command, { workbench, terminal }: Host): void {
  program
    .command('examples')
    .description('list the example jobs')
    .option('--json', 'print them as a JSON array')
    .action(async ({ json }: { json?: boolean }) => {
      const examples = await workbench.listExamples()
      await terminal.print(`${json ? JSON.stringify(examples) : describeExamples(examples)}\n`)
    })
}

function describeExample({ id, title, description, path }: Example): string {
  return `example:${id}  ${title}\n  ${description}\n  ${path}`
}

function describeExamples(examples: Example[]): string {
  return examples
    .flatMap((example, index) => [
      ...(example.topic === examples[index - 1]?.topic ? [] : [example.topic.toUpperCase()]),
      describeExample(example),
    ])
    .join('\n\n')
}
