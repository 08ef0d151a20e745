import * as z from 'zod'

const whole = (least: number, most: number): z.ZodNumber => {
  const error = `must be a whole number from ${least} to ${most.toLocaleString('en-US')}`
  return z.number({ error }).int({ error }).min(least, { error }).max(most, { error })
}
const error = 'must be a number from 0 to 5'

export const recipeSchema = z.strictObject({
  rows: whole(1, 1e9),
  /** Of a line, with its line end. The least leaves room for the longest id and key. */
  widthBytes: whole(32, 65_536),
  keys: whole(1, 1e8),
  /** Key `k` is drawn in proportion to `k ** -skew`, so 0 is uniform. */
  skew: z.number({ error }).min(0, { error }).max(5, { error }),
  seed: whole(0, 2 ** 32 - 1),
})

export type Recipe = z.infer<typeof recipeSchema>
