/** Whether a process with this id exists, whoever owns it. */
export function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

export function signal(pid: number, name: 'SIGTERM' | 'SIGKILL'): void {
  try {
    process.kill(pid, name)
  } catch {
    // It has ended already.
  }
}

/** These processes, followed by all that descend from them. */
export function withDescendants(pids: number[], listed: { pid: number; parent: number }[]): number[] {
  const family = new Set(pids)
  for (const member of family) for (const { pid, parent } of listed) if (parent === member) family.add(pid)
  return [...family]
}
