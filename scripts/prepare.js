// npm runs this after an install in the checkout, and before it packs the project or installs it from git.
import { buildStale } from './setup/steps.js'

await buildStale()
