// A Spark for the tests that starts in half the time. Benchmarks use the plain one.
import { execFile } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { pythonPackage } from './python.js'

export const QUICK_JVM = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC'

/** It loads the classes that most tests need. */
const SAMPLE_PROGRAM = `from pyspark.sql import SparkSession, functions as F
spark = SparkSession.builder.getOrCreate()
spark.sparkContext.range(9).map(lambda n: (n % 2, n)).reduceByKey(max).collect()
spark.range(9).select(F.udf(str)("id").alias("a")).groupBy("a").count().show()`

/**
 * The pinned Spark without its zipped copy of PySpark, which every Python process would compile anew.
 * @param {string} [version]
 * @returns {string} the folder for SPARK_HOME
 */
export function quickSparkHome(version) {
  const plain = join(pythonPackage('pyspark', version).folder, 'pyspark')
  const home = `${plain}-unzipped`
  mkdirSync(home, { recursive: true })
  for (const name of ['bin', 'jars']) {
    try {
      symlinkSync(join(plain, name), join(home, name), 'junction')
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EEXIST') throw error
    }
  }
  return home
}

/** @param {string} home */
const archiveIn = (home) => join(home, 'classes.jsa')

/**
 * @param {string} home
 * @returns {string | undefined} the value of SPARK_SUBMIT_OPTS that uses the archive of classes, if there is one
 */
export function sharedClassesOptions(home) {
  // A JVM that cannot use the archive loads its classes as usual, and would say so on standard output.
  return existsSync(archiveIn(home)) ? `-XX:SharedArchiveFile=${archiveIn(home)} -Xlog:disable` : undefined
}

/**
 * Has the JVM save Spark's parsed classes (class data sharing). The tests pass without the archive, so a failure is no error.
 * @param {string} [version]
 * @returns {Promise<void>}
 */
export async function archiveClasses(version) {
  let unfinished
  try {
    await promisify(execFile)('java', ['-version'])
    const { python, folder } = pythonPackage('pyspark', version)
    const home = quickSparkHome(version)
    // Spark splits SPARK_SUBMIT_OPTS at spaces.
    if (existsSync(archiveIn(home)) || /\s/.test(home)) return
    unfinished = mkdtempSync(join(home, 'archiving-'))
    writeFileSync(join(unfinished, 'sample.py'), SAMPLE_PROGRAM)
    const env = {
      ...process.env,
      SPARK_HOME: home,
      SPARK_LOCAL_IP: '127.0.0.1',
      SPARK_SUBMIT_OPTS: `${QUICK_JVM} -XX:ArchiveClassesAtExit=${archiveIn(unfinished)} -Xlog:disable`,
      PYSPARK_PYTHON: python,
      PYTHONPATH: folder,
    }
    const words = ['--master', 'local[1]', '--conf', 'spark.ui.enabled=false', 'sample.py']
    await promisify(execFile)(join(home, 'bin', 'spark-submit'), words, { cwd: unfinished, env })
    renameSync(archiveIn(unfinished), archiveIn(home))
  } catch {
    // Java or Python is missing, and the tests that need them say so.
  } finally {
    if (unfinished) rmSync(unfinished, { recursive: true, force: true })
  }
}
