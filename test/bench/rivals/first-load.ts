// Prints the milliseconds that Partscope takes to decode a file into an empty cache, in a cold process.
import { loadDataset } from '../../../engine/datasets/load.ts'

const start = performance.now()
await loadDataset(process.argv[2], { cacheFolder: process.argv[3] })
console.log(performance.now() - start)
