// Beyond these, a figure in a file from elsewhere is damage, and would hang a chart.

export const MAX_PARTITIONS = 10_000_000
export const MAX_CORES = 1_000_000
