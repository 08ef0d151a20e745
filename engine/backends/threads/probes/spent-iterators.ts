// A generator does not say whether it has finished, so in the inspection pass its `next` is made to note that.
import { isObject } from './closed-resource.ts'

type Next = (this: object, ...values: unknown[]) => IteratorResult<unknown>

const spent = new WeakSet<object>()

/** For a worker that runs nothing but an inspection pass, since it slows every generator down. */
export function noteSpentIterators(): void {
  const generator = (function* () {})() as Generator & { map?(f: () => void): object }
  const prototypes = [Object.getPrototypeOf(generator), generator.map?.(() => {})].flatMap((one) =>
    one ? Object.getPrototypeOf(one) : [],
  )
  for (const prototype of prototypes as { next: Next }[]) {
    const { next } = prototype
    prototype.next = function (...values) {
      const step = next.apply(this, values)
      if (step.done) spent.add(this)
      return step
    }
  }
}

export function isSpent(iterator: unknown): boolean {
  return isObject(iterator) && spent.has(iterator)
}
