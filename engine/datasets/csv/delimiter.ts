import { quoted } from '../messages.ts'
import { usualWidth, type SampleRow } from './sample.ts'

/** In the order that settles a tie: a comma is far more likely inside a value than a tab. Hive uses \x01. */
const DELIMITERS = ['\t', '\x01', ';', ',', '|']

interface Fit {
  delimiter: string
  width: number
  /** The share of rows that have the usual width. */
  share: number
  /** Whether a field starts or ends with a quote that this delimiter leaves unexplained. */
  strayQuotes: boolean
}

function fitOf(delimiter: string, rows: SampleRow[]): Fit {
  const width = usualWidth(rows)
  const even = rows.filter((row) => row.fields.length === width && !row.malformed)
  const strayQuotes = rows.some((row) => row.malformed)
  return { delimiter, width, share: even.length / rows.length, strayQuotes }
}

export function delimiterName(delimiter: string): string {
  return { ',': 'a comma', ';': 'a semicolon', '\t': 'a tab' }[delimiter] ?? quoted(delimiter)
}

/** The delimiter that splits the most rows evenly, and a second one if it does as well. */
export function detectDelimiter(
  fileName: string,
  rowsWith: (delimiter: string) => SampleRow[],
): { delimiter: string; rival?: string } {
  const usual = /\.(tsv|tab)$/i.test(fileName) ? '\t' : ','
  const samples = DELIMITERS.map(rowsWith)
  const fits = DELIMITERS.map((delimiter, i) => fitOf(delimiter, samples[i]))
  const [best, second] = fits
    // Quotes that make sense only when the line is one field mean a table of one column.
    .filter((fit) => fit.width > 1 && (fit.share > 0 || fit.delimiter === usual))
    .sort((a, b) => b.share - a.share || Number(a.strayQuotes) - Number(b.strayQuotes))
  if (!best) {
    // Most rows may be short, and still the header shows the delimiter.
    return { delimiter: DELIMITERS.find((_, i) => samples[i][0]?.fields.length > 1 && !samples[i][0].malformed) ?? usual }
  }
  // In a table of one column, values may hold other delimiters, but its header does not.
  const header = samples[DELIMITERS.indexOf(best.delimiter)][0]
  const usualHeader = samples[DELIMITERS.indexOf(usual)][0]
  if (header.fields.length === 1 && usualHeader?.fields.length > 1 && best.share < 0.5) return { delimiter: usual }
  if (second?.share !== best.share) return { delimiter: best.delimiter }
  const secondWins = best.delimiter !== '\t' && second.width >= best.width * 2
  return secondWins
    ? { delimiter: second.delimiter, rival: best.delimiter }
    : { delimiter: best.delimiter, rival: best.delimiter === '\t' ? undefined : second.delimiter }
}
