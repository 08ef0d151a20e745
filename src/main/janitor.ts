// Chromium ends a utility process the moment that the app has gone, before it could clear up after itself as a
// forked child does. So a shell waits beside each one, and does that when its line to the app closes.
import { spawn } from 'node:child_process'
import { orphanedPrefixes, type CleanupPlan } from '../../engine/processes/orphan-cleanup.ts'

// The mark comes by standard input, because `ps` would show it among the arguments and the shell would end itself.
const SCRIPT = `
read -r mark && [ -n "$mark" ] || exit
read -r nothing
marked() {
  if [ -d /proc/self ]; then grep -lsF -e "$mark" /proc/[0-9]*/environ | cut -d/ -f3
  else ps -xEww -o pid=,command= | while read -r pid rest; do case $rest in *"$mark"*) echo "$pid"; esac; done
  fi
}
for round in 1 2; do kill -9 $(marked); sleep 0.1; done
for start; do rm -rf -- "$start"*; done
`

/** Gives a way to send it away. On Windows, clearing up is left to the next run. */
export function postJanitor(plan: CleanupPlan, childPid: number): () => void {
  if (process.platform === 'win32') return () => {}
  const shell = spawn('/bin/sh', ['-c', SCRIPT, 'partscope-janitor', ...orphanedPrefixes(plan, childPid)], {
    detached: true,
    env: { PATH: process.env.PATH },
    stdio: ['pipe', 'ignore', 'ignore'],
  })
  // A comparison can do without one.
  shell.on('error', () => {})
  shell.stdin?.on('error', () => {}).write(`${plan.mark}\n`)
  return () => void shell.kill('SIGKILL')
}
