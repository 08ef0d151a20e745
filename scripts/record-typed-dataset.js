// node scripts/record-typed-dataset.js records the two event logs of the typed-dataset example. It needs a JDK.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import { pythonPackage } from './setup/python.js'
import { root } from './setup/root.js'

/** These describe the machine that made the recording, and nothing of the job. */
const ABOUT_THE_MACHINE = ['SparkListenerEnvironmentUpdate', 'Properties', 'User', 'modifiedConfigs']

const example = join(root, 'resources', 'examples', 'typed-dataset')
const home = join(pythonPackage('pyspark').folder, 'pyspark')
const folder = mkdtempSync(join(tmpdir(), 'partscope-'))
const jars = readdirSync(join(home, 'jars')).map((name) => join(home, 'jars', name))
execFileSync('javac', [
  '-cp',
  jars.join(delimiter),
  '-d',
  join(folder, 'classes'),
  join(example, 'TypedDataset.java'),
])
execFileSync('jar', ['cf', 'job.jar', '-C', 'classes', '.'], { cwd: folder })

for (const variant of ['map', 'mapPartitions']) {
  const logs = mkdtempSync(join(folder, 'logs-'))
  const settings = {
    'eventLog.enabled': true,
    'eventLog.dir': pathToFileURL(logs).href,
    'eventLog.compress': false,
    'eventLog.rolling.enabled': false,
    'ui.enabled': false,
  }
  const conf = Object.entries(settings).flatMap(([name, value]) => ['--conf', `spark.${name}=${value}`])
  execFileSync(
    join(home, 'bin', 'spark-submit'),
    ['--master', 'local[2]', ...conf, '--class', 'TypedDataset', 'job.jar', variant],
    {
      cwd: folder,
      env: {
        ...process.env,
        SPARK_HOME: home,
        SPARK_LOCAL_IP: '127.0.0.1',
        SPARK_LOCAL_HOSTNAME: 'localhost',
      },
      stdio: 'pipe',
    },
  )
  const [name] = readdirSync(logs).filter((file) => !file.startsWith('.'))
  const events = readFileSync(join(logs, name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line, (key, value) => (ABOUT_THE_MACHINE.includes(key) ? undefined : value)))
    .filter(({ Event }) => !ABOUT_THE_MACHINE.includes(Event))
  writeFileSync(
    join(example, `${variant}.gz`),
    gzipSync(events.map((event) => `${JSON.stringify(event)}\n`).join('')),
  )
}
rmSync(folder, { recursive: true })
