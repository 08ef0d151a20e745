import * as z from 'zod'

const TAB_NAMES = ['tab', '\\t']

/** Overrides for what is otherwise detected. Each comment starts with the flag that messages name. */
export const readOptionsSchema = z.strictObject({
  /** `--format NAME`. `csv` is any delimited text, and `text` is one string for each line. */
  format: z
    .enum(['csv', 'json', 'jsonl', 'parquet', 'xlsx', 'text'], {
      error: 'must be csv, json, jsonl, parquet, xlsx or text',
    })
    .optional(),
  /** `--sheet NAME`: a workbook's sheet, by name or else by number from 1. */
  sheet: z.string().min(1, { error: 'must name a sheet' }).optional(),
  /** `--records PATH`: where the array of records is inside a JSON object, as in `data.items`. */
  records: z.string().min(1, { error: 'must name a key, as in data.items' }).optional(),
  /** `--delimiter CHAR`; `tab` and `\t` mean a tab. */
  delimiter: z
    .string()
    .transform((text) => (TAB_NAMES.includes(text) ? '\t' : text))
    .refine((text) => text.length === 1 && text < '\x7f' && !'"\r\n'.includes(text), {
      error: 'must be tab, or one ASCII character other than a quote or a line end',
    })
    .optional(),
  /** `--encoding NAME`, such as `windows-1252` or `shift_jis`. */
  encoding: z.string().min(1, { error: 'must name an encoding, such as windows-1252' }).optional(),
  /** `--header` and `--no-header`. */
  header: z.boolean().optional(),
  /** `--skip-lines N`: lines above the table. */
  skipLines: z
    .int({ error: 'must be a whole number' })
    .min(0, { error: 'must be 0 or more' })
    .max(100_000, { error: 'must be at most 100,000' })
    .optional(),
  /** `--drop-lines N,N`: rows to leave out, such as units or totals, by their line in the file. */
  dropLines: z
    .array(z.int({ error: 'must be line numbers' }).min(1, { error: 'must be line numbers, from 1' }))
    .optional(),
  /** `--quotes STYLE`: a quote inside quotes is `""` or `\"`, or quotes mean nothing. */
  quotes: z.enum(['double', 'backslash', 'none'], { error: 'must be double, backslash or none' }).optional(),
  /** `--decimal MARK`. */
  decimal: z.enum(['point', 'comma'], { error: 'must be point or comma' }).optional(),
  /** `--date-order ORDER`: how to read 01/02/2024. */
  dateOrder: z.enum(['dmy', 'mdy'], { error: 'must be dmy or mdy' }).optional(),
  /** `--type COLUMN=TYPE`, repeatable. The column `*` stands for all that are not named. */
  types: z
    .record(
      z.string(),
      z.enum(['text', 'number', 'boolean', 'date'], { error: 'must be text, number, boolean or date' }),
    )
    .optional(),
  /** `--null TEXT`, repeatable: what stands for a missing value, in every column. */
  nulls: z.array(z.string()).optional(),
  /** `--keep-spaces`: do not trim text that is not in quotes. */
  keepSpaces: z.boolean().optional(),
  /** `--keep-empty-rows`: a row with no value becomes a row of nulls. */
  keepEmptyRows: z.boolean().optional(),
  /** `--rows-limit N`: only the first rows, without reading the rest. */
  rowsLimit: z.int({ error: 'must be a whole number' }).min(1, { error: 'must be 1 or more' }).optional(),
})

export type ReadOptions = z.infer<typeof readOptionsSchema>
