import type { Draft, JobFile } from '../../workbench/job-files/api.ts'

/** A job in the editor. */
export interface OpenJob extends Draft {
  /** The text that would come back without a draft: the file's, or the template's. */
  baseText?: string
  isExample?: boolean
  /** What became of the file, until the user has chosen between that and their own text. */
  outside?: JobFile | 'gone'
}

export function newId(): string {
  const words = crypto.getRandomValues(new Uint32Array(2))
  return `job-${[...words].map((word) => word.toString(36)).join('')}`
}

export function isUnsaved({ text, baseText, outside }: OpenJob): boolean {
  return text !== baseText || outside === 'gone'
}

export function draftOf({ id, name, text, path, version }: OpenJob): Draft {
  return { id, name, text, path, version }
}

/** The fields of a job that agrees with this file. */
export function agreeingWith(file: JobFile): Omit<OpenJob, 'id'> {
  return { ...file, baseText: file.text, outside: undefined }
}

/** `name`, or else `name` with the first number that tells it from the others. */
export function freeName(name: string, others: OpenJob[]): string {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? name : name.replace(/\.\w+$/, `-${number}$&`)
    if (others.every((other) => other.name !== candidate)) return candidate
  }
}
