import { countOf } from '../../model/units.ts'
import { atLine, quoted, typeFlag } from '../messages.ts'
import type { Cell, ColumnParser } from './column-parser.ts'
import { isMissingMarker, kindOf, TEXT } from './readings.ts'
import type { TablePlan } from './table-plan.ts'

/** Of each kind, so that a wide table does not bury the other warnings. */
const MAX_WARNINGS = 5

const CODE = /^[+-]?\d+$/
const AMOUNT = /^(-?\p{Sc} ?-?[\d.,]*\d|-?[\d.,]*\d\s?(?:[%\p{Sc}]|°[CF]?)|-?[\d.,]*\d\s\p{L}{1,4})$/u
const SHORT_YEAR = /^\d\d?([/-])(\d\d?|[a-z]{3})\1\d\d(?: |$)/i
const SERIAL_DAY = /^[2-5]\d{4}(\.\d+)?$/
const DATE_NAME = /(^|[^a-z])(date|day|datum)($|[^a-z])/i

type Check = (parser: ColumnParser, sample: Cell[]) => [Cell, string] | undefined

const mostlyTyped: Check = ({ name, misfit, readings }, sample) => {
  if (readings !== TEXT || !misfit || CODE.test(misfit.text)) return undefined
  const kinds = sample.map(({ text }) => kindOf(text)).filter((kind) => kind !== undefined)
  const isLate = misfit.line > (sample.at(-1)?.line ?? Infinity)
  if (kinds.length === 0 || (kinds.length < sample.length / 2 && !isLate)) return undefined
  return [
    misfit,
    `${quoted(misfit.text)} does not fit the ${kinds[0]}s in column ${quoted(name)}, so the whole column is text. ` +
      `Use --null ${quoted(misfit.text)} if it means no value, or --drop-lines ${misfit.line} if the row is no record.`,
  ]
}

const amounts: Check = ({ name, misfit }, sample) => {
  if (!misfit || sample.length === 0 || !sample.every(({ text }) => AMOUNT.test(text))) return undefined
  const text = `${quoted(sample[0].text)} has a unit, so column ${quoted(name)} is text. Convert it in the job.`
  return [sample[0], text]
}

const shortYears: Check = ({ name, misfit }, sample) => {
  if (!misfit || sample.length === 0 || !sample.every(({ text }) => SHORT_YEAR.test(text))) return undefined
  const text = `${quoted(sample[0].text)} has no century, so column ${quoted(name)} is text. Save dates with four-digit years.`
  return [sample[0], text]
}

const serialDays: Check = ({ name, readings, chosenType }, sample) => {
  if (readings === TEXT || chosenType || sample.length === 0) return undefined
  if (!DATE_NAME.test(name.replace(/([a-z])([A-Z])/g, '$1 $2'))) return undefined
  if (!sample.every(({ text }) => SERIAL_DAY.test(text))) return undefined
  const text = `${sample[0].text} in column ${quoted(name)} was read as a number. If it is a spreadsheet's serial date, save the column as dates.`
  return [sample[0], text]
}

const markers: Check = ({ name, readings, tally: { firstMarker, markers } }) => {
  if (readings === TEXT || !firstMarker) return undefined
  return [
    firstMarker,
    `${quoted(firstMarker.text)} in column ${quoted(name)} was read as null (${countOf(markers, 'value')} in all). ` +
      `To keep it, use ${typeFlag(name, 'text')}.`,
  ]
}

const longNumbers: Check = ({ name, tally: { firstBigint, firstDecimal } }) => {
  const cell = firstDecimal ?? firstBigint
  if (!cell) return undefined
  return [
    cell,
    `${quoted(cell.text)} has more digits than a number holds, so such values in column ${quoted(name)} are ` +
      `${firstDecimal ? 'text' : 'bigints'}. For one type throughout, use ${typeFlag(name, 'text')}.`,
  ]
}

const CHECKS: Check[] = [mostlyTyped, amounts, shortYears, serialDays, markers, longNumbers]

/** Where a column's values are not what its text may lead one to expect. */
export function columnWarnings(parsers: ColumnParser[], plan: TablePlan): string[] {
  const samples = parsers.map((_, column) =>
    plan.sampleRecords
      .map(({ line, fields }) => ({ line, text: fields[column] ?? '' }))
      .filter(({ text }) => text !== '' && !isMissingMarker(text)),
  )
  const warnings = CHECKS.flatMap((check) => {
    const found = parsers.map((parser, column) => check(parser, samples[column])).filter((hit) => !!hit)
    const shown = found
      .slice(0, MAX_WARNINGS)
      .map(([cell, text]) => atLine(plan.cellFiles.get(cell) ?? plan.fileName, cell.line, text))
    const more = found.length - shown.length
    if (more > 0) shown[shown.length - 1] += ` Likewise in ${countOf(more, 'more column')}.`
    return shown
  })
  const trimmed = parsers.find(({ tally }) => tally.firstTrimmed)?.tally.firstTrimmed
  if (trimmed) {
    const text = `spaces around ${quoted(trimmed.text)} were removed, as from all text outside quotes. To keep them, use --keep-spaces.`
    warnings.push(atLine(plan.cellFiles.get(trimmed) ?? plan.fileName, trimmed.line, text))
  }
  return warnings
}
