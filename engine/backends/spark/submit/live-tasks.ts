import { createReadStream, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { type LiveTasks, liveTask } from '../../../model/live.ts'
import { EventLines } from '../../../recordings/event-log/event-lines.ts'
import { count } from '../../../recordings/event-log/events.ts'
import { endedTask, reasonOf } from '../../../recordings/event-log/task-event.ts'

const LOOK_MS = 1000

/** Tells a script's tasks as Spark writes them out, which is at least when a stage ends. Gives the way to stop. */
export function followTasks(logFolder: string, tell: (tasks: LiveTasks['tasks']) => void): () => void {
  const ended: LiveTasks['tasks'] = []
  let [position, originMs, isStopped] = [0, 0, false]
  const lines = new EventLines(logFolder, {
    SparkListenerJobStart: (event) => (originMs ||= count(event['Submission Time']) ?? 0),
    SparkListenerTaskEnd(event) {
      const task = liveTask(endedTask(event, reasonOf(event)), count(event['Stage ID']) ?? 0)
      ended.push({ ...task, startMs: task.startMs - originMs, endMs: task.endMs - originMs })
    },
  })
  async function look(): Promise<void> {
    try {
      const [name] = readdirSync(logFolder).filter((file) => !file.startsWith('.'))
      for await (const block of createReadStream(join(logFolder, name), { start: position })) {
        position += (block as Buffer).length
        lines.push(block as Buffer)
      }
    } catch {
      // Spark has not made the log yet, or is renaming it. The whole of it is read at the end.
    }
    if (isStopped) return
    if (ended.length > 0) tell(ended.splice(0))
    setTimeout(look, LOOK_MS).unref()
  }
  void look()
  return () => void (isStopped = true)
}
