import type { z } from 'zod'
import { InputError } from '../../engine/model/errors.ts'
import { JsonText } from './json-text.ts'

/** An error travels as a value: Electron would prefix a thrown one's message and drop its name. */
export type Reply = { ok: true; value: unknown } | { ok: false; name: string; message: string }

export function refusal({ name, message }: Error): string {
  return JSON.stringify({ ok: false, name, message } satisfies Reply)
}

/**
 * Answers a call from a page, which is trusted for nothing: only a listed name, with an argument that fits.
 * The reply is JSON, because Electron takes seconds to copy 100,000 tasks to the page as objects.
 */
export async function dispatch<Name extends string>(
  schemas: Record<Name, z.ZodType>,
  calls: Record<NoInfer<Name>, (argument: never) => Promise<unknown>>,
  name: unknown,
  argument: unknown,
): Promise<string> {
  try {
    if (typeof name !== 'string' || !Object.hasOwn(schemas, name))
      throw new InputError(`There is no call named ${String(name)}.`)
    const parsed = schemas[name as Name].safeParse(argument)
    if (!parsed.success) {
      const faults = parsed.error.issues.map((issue) => `${issue.path.join('.') || name}: ${issue.message}.`)
      throw new InputError(faults.join(' '))
    }
    const value = await calls[name as Name](parsed.data as never)
    return value instanceof JsonText
      ? `{"ok":true,"value":${value.text}}`
      : JSON.stringify({ ok: true, value } satisfies Reply)
  } catch (thrown) {
    return refusal(thrown instanceof Error ? thrown : new Error(String(thrown)))
  }
}
