import type { ChildProcess } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net'
import { createInterface } from 'node:readline'
import { Cancelled, InputError } from '../../../model/errors.ts'
import type { SparkRequest } from '../../../model/request.ts'
import { formatMs } from '../../../model/units.ts'
import type { RunObserver } from '../../../processes/runtime.ts'
import { Secrets } from '../../../recordings/event-log/secrets.ts'
import { findSpark } from './find-spark.ts'
import { endTree, startTree } from '../../../processes/process-tree.ts'
import type { PythonFailure } from '../../../recordings/probe-report.ts'
import type { FromProbe, ProbeCalls } from '../protocol.ts'

/** How long a driver that was told to stop may take to answer. */
const STOPPING_MS = 8000
const HURRIED_MS = 2500
const PRINT_CHARACTERS = 256 * 1024
const REASON = /Error|Exception|ERROR|not found|No such file|JAVA_HOME/

interface Calling {
  /** What is being done, as the subject of a sentence. */
  doing: string
  /** Then the driver is interrupted. A pass counts from when it says that it has begun. */
  timeoutMs?: number
  onProgress?(fraction: number): void
  /** Goes on even after Cancel. */
  always?: boolean
}

interface Launch {
  name: string
  /** The driver removes it if Partscope is killed. */
  scratchFolder: string
  /** The JVM outlives its Python driver, so that `restart` can be used. */
  keepWarm?: boolean
  /** More of spark-submit's. */
  flags?: string[]
}

/** One Spark application, started through the user's spark-submit with one of the probes as its driver. `entry` names that. */
export class Submission {
  readonly secrets = new Secrets()
  alive = true
  private socket: Socket | undefined
  private listener: ((message: FromProbe | InputError) => void) | undefined
  private readonly unsent: string[] = []
  private log = ''
  readonly exited: Promise<void>
  private readonly child: ChildProcess
  /** Whoever is using the application now. */
  observer: RunObserver
  private printRoom = PRINT_CHARACTERS

  static async start(
    entry: string[],
    { name, scratchFolder, keepWarm, flags = [] }: Launch,
    { master, conf = {}, sparkSubmit }: SparkRequest,
    observer: RunObserver,
  ): Promise<Submission> {
    const install = await findSpark(sparkSubmit)
    if (conf['spark.submit.deployMode'] === 'cluster')
      throw new InputError("Partscope talks to Spark's driver, so the deploy mode must be client.")
    const server = createServer().listen(0, '127.0.0.1').unref()
    await once(server, 'listening')
    const token = randomBytes(16).toString('hex')
    const link = `${(server.address() as AddressInfo).port}:${token}:${scratchFolder}`
    const env: NodeJS.ProcessEnv = {
      ...process.env,
      ...install.env,
      PARTSCOPE_LINK: link,
      PARTSCOPE_KEEP_WARM: keepWarm ? '1' : undefined,
    }
    // Set for `pyspark` to open a notebook, and fatal to spark-submit.
    if (/jupyter|ipython/.test(env.PYSPARK_DRIVER_PYTHON ?? ''))
      env.PYSPARK_DRIVER_PYTHON = env.PYSPARK_DRIVER_PYTHON_OPTS = undefined
    const words = [
      ...['--name', name, '--deploy-mode', 'client', ...(master ? ['--master', master] : [])],
      ...Object.entries(conf).flatMap(([key, value]) => ['--conf', `${key}=${value}`]),
      ...flags,
      ...entry,
    ]
    try {
      const submission = new Submission(startTree(install.sparkSubmit, words, env), server, token, observer)
      submission.secrets.learn(conf, true)
      return submission
    } catch (error) {
      server.close()
      throw error
    }
  }

  private constructor(child: ChildProcess, server: Server, token: string, observer: RunObserver) {
    this.child = child
    this.observer = observer
    child.stdout?.setEncoding('utf8').on('data', (text: string) => {
      this.remember(text)
      if (this.printRoom > 0) this.observer.onJobOutput?.(text.slice(0, this.printRoom))
      this.printRoom -= text.length
    })
    child.stderr?.setEncoding('utf8').on('data', (text: string) => this.remember(text))
    server.on('connection', (socket) => this.greet(socket, token))
    this.exited = new Promise((resolve) => {
      const end = (): void => {
        this.alive = false
        server.close()
        // Time for the last of its output, which a process that it left behind could hold open for ever.
        setTimeout(() => {
          endTree(child, 'SIGKILL')
          for (const pipe of [child.stdout, child.stderr, this.socket]) pipe?.destroy()
          this.listener?.(this.lost())
          resolve()
        }, 50)
      }
      child.once('exit', end).once('error', (error) => (this.remember(`Error: ${error.message}\n`), end()))
    })
  }

  private remember(text: string): void {
    this.log = (this.log + text).slice(-64 * 1024)
  }

  private lost(): InputError {
    const lines = this.log.split(/\r?\n/).filter((line) => line.trim() && !/^\s+(at |\.\.\.)/.test(line))
    const reasons = lines.filter((line) => REASON.test(line))
    const said = (reasons.length > 0 ? reasons : lines).slice(-3).map((line) => line.slice(0, 400))
    return new InputError(this.secrets.hide(['Spark ended unexpectedly.', ...said].join('\n')))
  }

  /** Any program on this machine can reach the port, so the first line must hold the token. */
  private greet(socket: Socket, token: string): void {
    socket.unref().setNoDelay()
    createInterface({ input: socket })
      .on('error', () => {})
      .on('line', (line) => {
        if (socket === this.socket) return this.listener?.(JSON.parse(line) as FromProbe)
        if (this.socket || line !== `{"token": "${token}"}`) return void socket.destroy()
        this.socket = socket
        socket.write(this.unsent.splice(0).join(''))
      })
  }

  private send(message: object): void {
    const line = `${JSON.stringify(message)}\n`
    if (this.socket) this.socket.write(line)
    else this.unsent.push(line)
  }

  private errorFrom({ known, message, place }: PythonFailure, doing: string): InputError {
    const whole = known ? message : `${doing} failed${place ? ` at ${place}` : ''}: ${message}`
    return new InputError(this.secrets.hide(whole))
  }

  /** One at a time. After Cancel or the timeout, the driver answers with what it has. */
  call<Name extends keyof ProbeCalls>(
    call: Name,
    values: ProbeCalls[Name]['arguments'],
    { doing, timeoutMs, onProgress, always }: Calling,
  ): Promise<ProbeCalls[Name]['result']> {
    const signal = always ? undefined : this.observer.signal
    let timer: NodeJS.Timeout | undefined
    let reason: Error | undefined
    let cancel = (): void => {}
    return new Promise<ProbeCalls[Name]['result']>((resolve, reject) => {
      if (signal?.aborted) return reject(new Cancelled())
      if (!this.alive) return reject(this.lost())
      const interrupt = (why: Error, patienceMs: number): void => {
        reason = why
        this.send({ call: 'interrupt' })
        clearTimeout(timer)
        timer = setTimeout(() => (reject(why), void this.close(0)), this.socket ? patienceMs : 0)
      }
      if (timeoutMs !== undefined) {
        const late = `${doing} got nowhere in ${formatMs(timeoutMs)}. If it needs longer, raise the budget.`
        timer = setTimeout(() => interrupt(new InputError(late), STOPPING_MS), timeoutMs)
      }
      signal?.addEventListener('abort', (cancel = () => interrupt(new Cancelled(), HURRIED_MS)))
      this.listener = (message) => {
        if (message instanceof InputError) reject(reason ?? message)
        else if ('progress' in message) onProgress?.(message.progress)
        else if ('began' in message) void (reason ?? timer?.refresh())
        else if ('error' in message) reject(reason ?? this.errorFrom(message.error, doing))
        else resolve(message.result as never)
      }
      this.send({ call, arguments: values })
    }).finally(() => {
      clearTimeout(timer)
      signal?.removeEventListener('abort', cancel)
      this.listener = undefined
    })
  }

  /** Ends the Python driver and its SparkContext, and starts another in the same JVM. Calls wait for that one. */
  restart(): void {
    this.socket?.end(`${JSON.stringify({ call: 'restart' })}\n`)
    this.socket = undefined
    this.observer = {}
    this.log = ''
    this.printRoom = PRINT_CHARACTERS
  }

  /** The driver stops its application when the line closes, as it does when this process is killed. */
  async close(patienceMs = this.observer.signal?.aborted ? 1000 : STOPPING_MS): Promise<void> {
    const waitMs = this.socket ? patienceMs : 0
    if (this.socket?.writable) this.socket.end(`${JSON.stringify({ call: 'goodbye' })}\n`)
    const timers = [
      setTimeout(() => endTree(this.child, 'SIGTERM'), waitMs),
      setTimeout(() => endTree(this.child, 'SIGKILL'), waitMs + 1500),
    ]
    await this.exited
    timers.forEach(clearTimeout)
  }
}
