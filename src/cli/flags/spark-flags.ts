import { type Command, InvalidArgumentError } from 'commander'
import type { SparkRequest } from '../../../engine/model/request.ts'
import { absolutePath, notEmpty } from './flag-values.ts'

function setting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf('=')
  if (at < 1) throw new InvalidArgumentError('It must be NAME=VALUE, as in spark.executor.memory=4g.')
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) }
}

export function addSparkFlags(command: Command): Command {
  return command
    .option('--master <url>', 'on Spark: where it runs (default: local[*])', notEmpty)
    .option('--conf <name=value>', 'on Spark: a setting for spark-submit; may be repeated', setting)
    .option('--spark-submit <path>', "on Spark: which spark-submit, or Spark's folder", absolutePath)
}

export function sparkRequestFrom({ master, conf, sparkSubmit }: SparkRequest): SparkRequest {
  return { master, conf, sparkSubmit }
}
