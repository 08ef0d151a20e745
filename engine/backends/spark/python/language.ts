import { join } from 'node:path'
import { ON_SPARK } from '../../../measuring/variant-names.ts'
import type { Runtime } from '../../../processes/runtime.ts'
import { differenceOnSpark } from '../difference.ts'
import type { JobLanguage, ProgramLanguage } from '../language.ts'

export const pythonProbe = ({ appFolder }: Runtime, name: string): string =>
  join(appFolder, 'engine', 'probes', 'python', name)

export const pythonJobs: JobLanguage = {
  isJvm: false,
  derived: ON_SPARK,
  setupLine: /^(def setup\b|setup\b.*=)/,
  prepare: async ({ file: { path, source }, runtime }) => ({
    entry: [pythonProbe(runtime, 'run_job.py')],
    job: { path, source },
  }),
  difference: differenceOnSpark,
}

export const pythonPrograms: ProgramLanguage = async ({ file, request, runtime }) => ({
  entry: [pythonProbe(runtime, 'run_script.py')],
  run: ({ spark, folder, comparesOutput, rewrites, calling }) =>
    spark.call(
      'run_script',
      {
        path: file.path,
        arguments: request.arguments ?? [],
        folder,
        compares_output: comparesOutput,
        rewrites: rewrites.map(({ path, original, rewrite }) => ({
          path,
          original: original.toString('base64'),
          rewrite: rewrite.toString('base64'),
        })),
      },
      calling,
    ),
})
