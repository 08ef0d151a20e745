import { PYTHON_EXAMPLES, testExamples } from './example-suite.ts'
import { sharedSpark } from './shared-spark.ts'

testExamples(sharedSpark(undefined, ['pandas', 'pyarrow']), PYTHON_EXAMPLES)
