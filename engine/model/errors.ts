/** The user can mend this: bad usage, or a file that cannot be read. The message says what, where and how. */
export class InputError extends Error {
  override readonly name: string = 'InputError'
}

/** The user cancelled before there was anything to keep. */
export class Cancelled extends Error {
  override readonly name = 'Cancelled'
  constructor() {
    super('Cancelled.')
  }
}

/** Names a value's kind and not its content, which would put the user's data into a message. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  if (Array.isArray(value)) return `an array of ${value.length}`
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`
}
