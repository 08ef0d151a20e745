const IN_WORDS: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENOENT: 'the folder does not exist',
  ENOTDIR: 'part of the path is a file, not a folder',
  EEXIST: 'part of the path is a file, not a folder',
  EISDIR: 'it is a folder',
}

/** Why a write failed, to follow a colon. Node's own messages name system calls and temporary files. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error)
  return IN_WORDS[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message
}
