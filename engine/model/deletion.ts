/** A deleted comparison can be restored for this long, and is then erased by whichever process comes next. */
export const KEPT_DAYS = 7

/** Far shorter, so that no process can erase what a window still offers to bring back. */
export const UNDO_MS = 3_600_000
