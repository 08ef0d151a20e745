import type { z } from 'zod'
import { InputError } from '../../engine/model/errors.ts'

/** An error travels as a value: Electron would prefix a thrown one's message and drop its name. */
export type Reply = { ok: true; value: unknown } | { ok: false; name: string; message: string }

/** Answers a call from a page, which is trusted for nothing: only a listed name, with an argument that fits. */
export async function dispatch<Name extends string>(
  schemas: Record<Name, z.ZodType>,
  calls: Record<NoInfer<Name>, (argument: never) => Promise<unknown>>,
  name: unknown,
  argument: unknown,
): Promise<Reply> {
  try {
    if (typeof name !== 'string' || !Object.hasOwn(schemas, name))
      throw new InputError(`There is no call named ${String(name)}.`)
    const parsed = schemas[name as Name].safeParse(argument)
    if (!parsed.success) {
      const faults = parsed.error.issues.map((issue) => `${issue.path.join('.') || name}: ${issue.message}.`)
      throw new InputError(faults.join(' '))
    }
    return { ok: true, value: await calls[name as Name](parsed.data as never) }
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown))
    return { ok: false, name: error.name, message: error.message }
  }
}
