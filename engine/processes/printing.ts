export const REST_LEFT_OUT = '\n(The rest of what the job printed is left out.)\n'

/**
 * Sends what the job prints in this thread to `send`, up to an allowance that the returned function sets.
 * A worker's own streams queue their text on its heap until the event loop turns, which would be measured
 * as the job's memory.
 */
export function capturePrinting(send: (text: string) => void): (allowedBytes: number) => void {
  let left = 0
  const write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    if (left > 0) {
      const text = typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString()
      send(text.length < left ? text : text.slice(0, left) + REST_LEFT_OUT)
      left -= text.length
    }
    const done = rest.at(-1)
    if (typeof done === 'function') done()
    return true
  }
  process.stdout.write = process.stderr.write = write
  return (allowedBytes) => {
    left = allowedBytes
  }
}
