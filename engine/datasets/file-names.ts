/** A file's own name, without folders or the ending of its compression. */
export function contentName(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1).replace(/\.(gz|gzip|bz2|deflate|snappy|lz4|zst)$/i, '')
}

/** As Spark and Hadoop name the output of a task: `part-00000…`, `part-r-00000`. */
export function isPartName(name: string): boolean {
  return /^part-([mr]-)?\d/.test(contentName(name))
}

/** Other writers, such as Dask and Arrow, number their parts with fewer digits. */
export function isSparkPartName(name: string): boolean {
  return /^part-(r-)?\d{5}\b.*\.[ct]sv$/i.test(contentName(name))
}
