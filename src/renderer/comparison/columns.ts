/** A chart's labels and the gap beside it. Any narrower, and they collide. */
const MIN_COLUMN_PX = 180

/** All the variants on one line where they fit; otherwise on as few lines as do, evenly filled. */
export function columnCount(variants: number, widthPx: number): number {
  const fitting = Math.max(1, Math.floor(widthPx / MIN_COLUMN_PX))
  return variants <= fitting ? Math.max(1, variants) : Math.ceil(variants / Math.ceil(variants / fitting))
}
