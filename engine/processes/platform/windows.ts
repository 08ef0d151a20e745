import { homedir } from 'node:os'
import { join } from 'node:path'
import { InputError } from '../../model/errors.ts'
import { isRunning, withDescendants } from '../process-ids.ts'
import { JAVA_UTF8_PIPES, type Platform, type RunTool } from './interface.ts'

/** Only cmd.exe runs a .cmd file. It has no way to quote " or %, and Spark's script has it drop a ! as well. */
export function forCmd(words: string[]): string {
  const unsafe = words.find((word) => /["%!\r\n]/.test(word))
  if (unsafe !== undefined) {
    throw new InputError(
      `On Windows, an argument of spark-submit cannot hold ", % or !, and "${unsafe.split('=')[0]}" does. A setting can go in spark-defaults.conf instead.`,
    )
  }
  return `"${words.map((word) => `"${word.replace(/\\+$/, '$&$&')}"`).join(' ')}"`
}

export function windows(run: RunTool): Platform {
  function killTree(root: number): void {
    if (run('taskkill', ['/pid', String(root), '/t', '/f']).includes(String(root))) return
    // Where taskkill is missing or knows no /t, as under Wine, the tree is followed here.
    const listed = run('wmic', ['process', 'get', 'ParentProcessId,ProcessId']).replaceAll('\0', '')
    const pairs = [...listed.matchAll(/^(\d+) +(\d+)/gm)].map(([, parent, pid]) => ({
      parent: Number(parent),
      pid: Number(pid),
    }))
    for (const pid of withDescendants([root], pairs)) run('taskkill', ['/f', '/pid', String(pid)])
  }
  return {
    program: (name) => `${name}.exe`,
    script: (name) => `${name}.cmd`,
    // A virtual environment has it in Scripts, and any other install one folder up.
    pythonsBeside: (folder) => [join(folder, 'python.exe'), join(folder, '..', 'python.exe')],
    // Local, not Roaming: the cache can be large, and SQLite must not be synchronised file by file.
    dataFolder: (env) => join(env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'Partscope'),
    hasLoginShell: false,
    launchTree: (script, words, env) => ({
      program: env.ComSpec ?? 'cmd.exe',
      words: ['/d', '/s', '/c', forCmd([script, ...words])],
      options: {
        env: {
          ...env,
          SPARK_SUBMIT_OPTS: [...JAVA_UTF8_PIPES, env.SPARK_SUBMIT_OPTS ?? []].flat().join(' '),
        },
        windowsVerbatimArguments: true,
      },
    }),
    // Windows gives the id of a process that has ended to another one at once.
    endTree: (pid, _signal, hasEnded) => void (hasEnded || killTree(pid)),
    hasDied: (pid) => !isRunning(pid),
    // No process's environment can be read, so a tree is followed only while its root lives, and the root ends too.
    killDescendants: (_mark, root) => void (root && killTree(root)),
  }
}
