// How a figure is written, so that the window, the terminal and a verdict agree.

export function formatCount(count: number): string {
  return Math.round(count).toLocaleString('en-US')
}

/** As in "1 setup" and "8 setups". */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`
}

/** As in "a, b and c". */
export function listOf(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`
}

function threeDigits(value: number): string {
  return Math.abs(value) >= 100 ? formatCount(value) : String(Number(value.toPrecision(3)))
}

export function formatMs(ms: number): string {
  if (ms === 0) return '0 ms'
  if (ms < 0.001) return `${threeDigits(ms * 1e6)} ns`
  if (ms < 0.1) return `${threeDigits(ms * 1000)} µs`
  if (ms < 1000) return `${threeDigits(ms)} ms`
  if (ms < 120_000) return `${threeDigits(ms / 1000)} s`
  if (ms < 7_200_000) return `${threeDigits(ms / 60_000)} min`
  return `${threeDigits(ms / 3_600_000)} h`
}

/** A megabyte is 1,048,576 bytes here, as in Spark's settings and `--heap-limit`. */
export const MB = 1024 * 1024

export function formatBytes(bytes: number): string {
  if (Math.abs(bytes) < 1024) return `${Math.round(bytes)} B`
  if (Math.abs(bytes) < MB) return `${threeDigits(bytes / 1024)} KB`
  if (Math.abs(bytes) < 1024 * MB) return `${threeDigits(bytes / MB)} MB`
  return `${threeDigits(bytes / (1024 * MB))} GB`
}

export function formatRatio(ratio: number): string {
  if (ratio >= 9.95) return `${formatCount(ratio)}×`
  return `${ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(ratio >= 2 ? 1 : 2)}×`
}

export function formatPercent(share: number): string {
  return `${Math.round(share * 100)}%`
}
