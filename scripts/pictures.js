// npm run pictures makes the manual's pictures, by running the window's journeys. It needs a display and Spark.
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './setup/root.js'
import { step } from './setup/steps.js'

process.env.PICTURES = join(root, 'docs', 'pictures')
mkdirSync(process.env.PICTURES, { recursive: true })
await step(['scripts/test.js', 'test/e2e/journeys'])
