// Sees a resource being closed by its own method, and being used after it was closed.

const CLOSING = [
  'close',
  'end',
  'destroy',
  'dispose',
  'release',
  'disconnect',
  'quit',
  'shutdown',
  'terminate',
  'free',
  Symbol.dispose,
  Symbol.asyncDispose,
]
/** Asking a closed resource about itself, waiting for its events and closing it again are no use of it. */
const HARMLESS =
  /^(constructor|then|on|once|off|emit|(add|prepend|remove)\w*Listeners?|\w*[lL]isteners?(Count)?|eventNames|unref|ref|to[A-Z]\w*|valueOf|inspect|hasOwnProperty|is[A-Z]\w*|(get)?([nN]ame|[sS]tats|[sS]tatus|[sS]tate|[aA]ddress|[iI]d)|describe|log)$/
const MAX_PROPERTIES = 64

type Members = Record<PropertyKey, unknown>
type Method = (this: unknown, ...values: unknown[]) => unknown

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null
}

/** By the fields that connections and streams commonly have. */
export function saysItIsClosed(resource: object): boolean {
  const { open, isOpen, closed, isClosed, destroyed, writableEnded } = resource as Members
  return open === false || isOpen === false || [closed, isClosed, destroyed, writableEnded].includes(true)
}

/** The names by which a resource can be closed: the usual ones, and those that the job's `teardown` calls on it. */
export function closingNames(teardown: unknown): PropertyKey[] {
  const [, parameter] = /\(\s*(\w+)/.exec(String(teardown)) ?? []
  const called = [...String(teardown).matchAll(new RegExp(`\\b${parameter}\\.(\\w+)\\(`, 'g'))].map(
    ([, name]) => name,
  )
  // Of several calls, such as a flush and a close, only the last closes.
  return [...CLOSING, ...called.slice(-1)]
}

/** Calls `closed` after any of these methods. The resource's keys, class and prototype stay as they are. */
export function hearOwnClosing(resource: object, names: PropertyKey[], closed: () => void): void {
  for (const name of new Set(names)) {
    const original = (resource as Members)[name] as Method
    if (typeof original !== 'function') continue
    const value: Method = function (...values) {
      const result = original.apply(this, values)
      closed()
      return result
    }
    Reflect.defineProperty(resource, name, { value, configurable: true, writable: true })
  }
}

/** Makes every call of a method of the resource call `used` first. Gives the function that undoes that. */
export function trapCalls(resource: object, closing: PropertyKey[], used: () => void): () => void {
  const reporting = (key: PropertyKey, value: unknown): unknown => {
    if (typeof value !== 'function' || typeof key !== 'string' || closing.includes(key) || HARMLESS.test(key))
      return value
    return function (this: unknown, ...values: unknown[]): unknown {
      used()
      return (value as Method).apply(this, values)
    }
  }
  const undo: (() => void)[] = []
  const isList = Array.isArray(resource) || ArrayBuffer.isView(resource)
  for (const key of isList ? [] : Object.keys(resource).slice(0, MAX_PROPERTIES)) {
    const own = Object.getOwnPropertyDescriptor(resource, key)
    const value = reporting(key, own?.value)
    if (value !== own?.value && Reflect.defineProperty(resource, key, { value }))
      undo.push(() => Reflect.defineProperty(resource, key, { value: own?.value }))
  }
  const prototype = Object.getPrototypeOf(resource) as object | null
  const watcher = new Proxy(Object.create(prototype) as object, {
    get: (target, key, receiver) => reporting(key, Reflect.get(target, key, receiver)),
  })
  if (Reflect.setPrototypeOf(resource, watcher)) undo.push(() => Reflect.setPrototypeOf(resource, prototype))
  return () => undo.forEach((step) => step())
}

/** The objects that a resource holds directly, such as the connection in `{ name, db }`. */
export function membersOf(resource: object): object[] {
  if (Array.isArray(resource) || ArrayBuffer.isView(resource)) return []
  const keys = Object.keys(resource).slice(0, MAX_PROPERTIES)
  return keys.map((key): unknown => Object.getOwnPropertyDescriptor(resource, key)?.value).filter(isObject)
}
