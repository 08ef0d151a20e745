import { once } from 'node:events'
import type { Cli } from './cli.ts'

/** Starts `partscope serve`, which ends with the test, and gives the address that it prints. */
export async function served(partscope: Cli): Promise<string> {
  const { child, done } = partscope.start('serve')
  const [printed] = await Promise.race([
    once(child.stdout, 'data'),
    done.then(({ stderr }) => Promise.reject(new Error(stderr))),
  ])
  return String(printed).trim()
}
