import { once } from 'node:events'
import type { Command } from 'commander'
import * as z from 'zod'
import { numberIn } from '../flags/flag-values.ts'
import type { Host } from '../host.ts'

const error = 'must be a whole number from 0 to 65,535'
const portSchema = z.number({ error }).int({ error }).min(0, { error }).max(65_535, { error })

export function addServe(program: Command, { runtime, terminal, watch }: Host): void {
  program
    .command('serve')
    .description("the window's interface in a browser, on this machine's loopback")
    .option('--port <n>', 'by default, any that is free', numberIn(portSchema))
    .action(async ({ port = 0 }: { port?: number }) => {
      const { address, close } = await (await import('../serve/server.ts')).serve(runtime, port)
      const { port: chosen } = new URL(address)
      await terminal.print(`${address}\n`)
      terminal.note(
        `Open that address in a browser. Whoever has it can run code as you. Ctrl-C stops serving.\nFrom another machine, first: ssh -L ${chosen}:127.0.0.1:${chosen} THIS-MACHINE`,
      )
      if (!watch.signal.aborted) await once(watch.signal, 'abort')
      close()
    })
}
