import type { Child } from './runtime.ts'
import { REST_LEFT_OUT } from './printing.ts'

const KEPT_LENGTH = 20_000
const V8_CRASH = /Last few GCs|out of memory|allocation failed|invalid (table|array) size|invalid size error/i

/**
 * Passes on the start of what reaches a child's own standard streams. Native code and the job's subprocesses
 * write there. So does V8, when it runs out of memory, which the returned function tells.
 */
export function followRawOutput(child: Child, onText: (text: string) => void): () => boolean {
  let tail = ''
  let left = KEPT_LENGTH
  child.onOutput((text) => {
    tail += text
    if (left > 0 && !V8_CRASH.test(tail))
      onText(text.length < left ? text : text.slice(0, left) + REST_LEFT_OUT)
    left -= text.length
    tail = tail.slice(-KEPT_LENGTH)
  })
  return () => V8_CRASH.test(tail)
}
