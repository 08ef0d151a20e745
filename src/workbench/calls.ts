import type * as z from 'zod'

/** The functions for a set of calls, from the schema of each one's argument and the type of its result. */
export type Calls<
  Schemas extends Record<string, z.ZodType>,
  Results extends Record<keyof Schemas, unknown>,
> = {
  [Name in keyof Schemas]: (
    ...argument: z.infer<Schemas[Name]> extends undefined ? [] : [z.infer<Schemas[Name]>]
  ) => Promise<Results[Name]>
}
