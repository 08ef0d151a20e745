// Compiles the JVM probe and the Java examples with every warning as an error, against the oldest Spark and the newest.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { OLDER_SPARKS, pythonPackage } from './setup/python.js'
import { root } from './setup/root.js'

/** These are about Spark's own jars, and about building for Java 8. */
const NOT_OURS = '-options,-path,-classfile'

/** @param {string} folder */
const javaFilesIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).flatMap((name) =>
    name.endsWith('.java') ? join(root, folder, name) : [],
  )

const classes = mkdtempSync(join(tmpdir(), 'partscope-'))
for (const [version, release, folder] of [
  [OLDER_SPARKS[0], '8', 'engine/probes/jvm'],
  [undefined, '8', 'engine/probes/jvm'],
  [undefined, '17', 'resources/examples'],
]) {
  const jars = join(pythonPackage('pyspark', version).folder, 'pyspark', 'jars', '*')
  const flags = [
    `-Xlint:all,${NOT_OURS}`,
    '-Werror',
    '-proc:none',
    '--release',
    String(release),
    '-d',
    classes,
    '-cp',
    jars,
  ]
  const { status, error } = spawnSync('javac', [...flags, ...javaFilesIn(String(folder))], {
    stdio: 'inherit',
  })
  if (error) console.error('The Java check needs a JDK, with javac on PATH.')
  if (status !== 0) process.exitCode = 1
}
rmSync(classes, { recursive: true })
