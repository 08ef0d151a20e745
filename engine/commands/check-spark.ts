import { findSpark } from '../backends/spark/submit/find-spark.ts'
import { InputError } from '../model/errors.ts'

/** Where Spark is, if both it and Java are installed. Otherwise, what to install. */
export async function checkSpark(setting?: string): Promise<{ sparkSubmit?: string; advice?: string }> {
  try {
    return { sparkSubmit: (await findSpark(setting)).sparkSubmit }
  } catch (error) {
    if (error instanceof InputError)
      return { advice: error.message.replace(/^This runs on Spark, and no/, 'No') }
    throw error
  }
}
