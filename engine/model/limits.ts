// Beyond these, a figure in a file from elsewhere is damage, and would hang a chart.

export const MOST_PARTITIONS = 10_000_000
export const MOST_CORES = 1_000_000
