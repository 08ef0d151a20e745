/** Scripts depend on these. Success, stopped runs included, is 0. */
export const EXIT = { failed: 1, badInput: 2 } as const
