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
