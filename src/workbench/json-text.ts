/** A result that is JSON already. A large one then reaches the page without being parsed and written again. */
export class JsonText<Value> {
  readonly text: string

  constructor(text: string) {
    this.text = text
  }

  parsed(): Value {
    return JSON.parse(this.text) as Value
  }
}
