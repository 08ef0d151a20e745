export function isScriptFile(path: string): boolean {
  return /\.[cm]?[jt]s$/i.test(path)
}

export function isPythonFile(path: string): boolean {
  return /\.py$/i.test(path)
}

/** As in hdfs://host/path or dbfs:/path. One letter before the colon is a Windows drive. */
export function isAddress(path: string): boolean {
  return /^[a-z][a-z\d+.-]+:\//i.test(path)
}

export function isJvmSource(path: string): boolean {
  return /\.(scala|java)$/i.test(path)
}

export function isJar(path: string): boolean {
  return /\.jar$/i.test(path)
}

export function runsOnSpark(path: string): boolean {
  return isPythonFile(path) || isJvmSource(path) || isJar(path)
}

export const JOB_KINDS = '.ts, .js, .py, .scala or .java'
