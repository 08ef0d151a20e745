// Why a task failed, in a few words. An exception's own message is left out, since it may hold the user's data.
import { type Fields, fields, text } from './events.ts'

const LOSSES: [RegExp, string][] = [
  [
    /killed by YARN for exceeding|beyond (the ')?(physical|virtual)'? memory/i,
    'YARN killed their executor for exceeding its memory limit',
  ],
  [/OOMKilled/, 'Kubernetes killed their executor for exceeding its memory limit'],
  [/(exit (status|code)( is)?:?|with code) 52\b/i, 'their executor ran out of heap (exit code 52)'],
  [
    /(exit (status|code)( is)?:?|with code) 137\b/i,
    'their executor was killed (exit code 137), most often for its memory',
  ],
  [/heartbeat timed out/i, 'their executor stopped answering'],
  [/preempt|spot instance|\*lost\* node|decommission/i, 'their executor was taken away by the cluster'],
]

export function lossOf(reason: unknown): string {
  const words = text(reason) ?? ''
  const code = /(?:exit (?:status|code)(?: is)?:?|with code) (-?\d+)/i.exec(words)?.[1]
  return (
    LOSSES.find(([pattern]) => pattern.test(words))?.[1] ??
    `their executor was lost${code ? ` (exit code ${code})` : ''}`
  )
}

function exceptionOf(reason: Fields): string {
  const name = text(reason['Class Name'])?.split('.').at(-1) ?? 'an exception'
  const description = text(reason.Description) ?? ''
  const whole = `${name} ${description} ${text(reason['Full Stack Trace']) ?? ''}`
  if (name === 'PythonException') {
    const raised = [...description.matchAll(/^([A-Za-z_][\w.]*)(?::|$)/gm)].map(([, kind]) => kind)
    return `${raised.findLast((kind) => /(Error|Exception|Timeout|Warning)$/.test(kind)) ?? 'an exception'} in Python`
  }
  const memory =
    /(\w*(?:OutOfMemoryError|OOM))\b(?:: (Java heap space|GC overhead limit exceeded|Direct buffer memory))?/.exec(
      whole,
    )
  if (memory) return `out of memory (${[memory[1], memory[2]].filter(Boolean).join(': ')})`
  if (/Python worker exited unexpectedly/.test(whole))
    return 'their Python worker crashed, most often for its memory'
  if (/No space left on device/.test(whole)) return 'the disk was full'
  return name
}

export function failureReasonOf(event: Fields): string {
  const reason = fields(event['Task End Reason'])
  switch (reason.Reason) {
    case 'ExceptionFailure':
      return exceptionOf(reason)
    case 'ExecutorLostFailure':
      return lossOf(reason['Loss Reason'])
    case 'FetchFailed':
      return 'shuffle output could not be fetched'
    case 'TaskResultLost':
      return 'their result was lost'
    default:
      return 'an unknown reason'
  }
}
