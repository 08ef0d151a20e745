const IN_WORDS: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your share of the disk is full',
  EFBIG: 'the file would be larger than the system allows',
  ENOENT: 'the folder does not exist',
  ENOTDIR: 'part of the path is a file, not a folder',
  EEXIST: 'part of the path is a file, not a folder',
  EISDIR: 'it is a folder',
  SQLITE_FULL: 'the disk is full',
  SQLITE_IOERR: 'the disk is full, or failing',
  SQLITE_READONLY: 'it is read-only',
  SQLITE_CANTOPEN: 'it cannot be opened as a file',
  SQLITE_BUSY: 'another program keeps it locked',
}

/** Why a write failed, to follow a colon. Node's own messages name system calls and temporary files. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error)
  // SQLite's codes go on to name the step, as in SQLITE_IOERR_WRITE.
  const code = String((error as NodeJS.ErrnoException).code)
    .split('_', 2)
    .join('_')
  return IN_WORDS[code] ?? error.message
}
