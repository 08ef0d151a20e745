import { quoted } from '../messages.ts'
import { isData } from './header.ts'
import { usualWidth, type SampleRow } from './sample.ts'

/** In the order that settles a tie: a comma is far more likely inside a value than a tab. Hive uses \x01. */
const DELIMITERS = ['\t', '\x01', ';', ',', '|']

interface Fit {
  delimiter: string
  width: number
  /** The share of rows that have the usual width. */
  share: number
  /** Whether text follows a closing quote, which the right delimiter would explain. */
  strayQuotes: boolean
}

function fitOf(delimiter: string, rows: SampleRow[]): Fit {
  const width = usualWidth(rows)
  const even = rows.filter((row) => row.fields.length === width && !row.malformed)
  const strayQuotes = rows.some((row) => row.malformed)
  return { delimiter, width, share: even.length / rows.length, strayQuotes }
}

/** Words such as "red|green" directly under a header that does not split are one column, not a titled table. */
function holdsLists(rows: SampleRow[]): boolean {
  return rows[0].fields.length === 1 && rows.every((row) => !row.followsEmptyRow && !row.fields.some(isData))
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
    .filter((fit) => fit.width > 1 && (fit.share > 0 || fit.delimiter === usual))
    .sort((a, b) => b.share - a.share || Number(a.strayQuotes) - Number(b.strayQuotes))
  if (!best) {
    // Most rows may be short, and still the header shows the delimiter.
    return {
      delimiter:
        DELIMITERS.find((_, i) => samples[i][0]?.fields.length > 1 && !samples[i][0].malformed) ?? usual,
    }
  }
  if (
    best.delimiter !== usual &&
    best.delimiter !== '\t' &&
    holdsLists(samples[DELIMITERS.indexOf(best.delimiter)])
  ) {
    return { delimiter: usual, rival: best.delimiter }
  }
  if (second?.share !== best.share) return { delimiter: best.delimiter }
  const secondWins = best.delimiter !== '\t' && second.width >= best.width * 2
  return secondWins
    ? { delimiter: second.delimiter, rival: best.delimiter }
    : { delimiter: best.delimiter, rival: best.delimiter === '\t' ? undefined : second.delimiter }
}
