/** A file's own name, without folders or the ending of gzip. */
export function contentName(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1).replace(/\.(gz|gzip)$/i, '')
}

/** As Spark and Hadoop name the output of a task: `part-00000…`, `part-r-00000`. */
export function isPartName(name: string): boolean {
  return /^part-([mr]-)?\d/.test(contentName(name))
}
