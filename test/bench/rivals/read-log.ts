// Prints the milliseconds to read a zstd event log in a cold process: as Partscope does, or by bare means.
import { readFileSync } from 'node:fs'
import { constants, zstdDecompressSync } from 'node:zlib'
import { readLogs } from '../../../engine/recordings/event-log/read-logs.ts'

const [how, path] = process.argv.slice(2)
const start = performance.now()
if (how === 'partscope') await readLogs(path)
else {
  const parts: Buffer[] = []
  // Node's native decoder stops after one frame, and says how much it read.
  for (let rest = readFileSync(path); rest.length > 0;) {
    const options = { info: true, finishFlush: constants.ZSTD_e_flush }
    const { buffer, engine } = zstdDecompressSync(rest, options) as unknown as {
      buffer: Buffer
      engine: { bytesWritten: number }
    }
    parts.push(buffer)
    rest = rest.subarray(engine.bytesWritten)
  }
  const plain = Buffer.concat(parts)
  for (const line of plain.toString().split('\n')) if (line) JSON.parse(line)
  if (how === 'unpack') process.stdout.write(plain)
}
if (how !== 'unpack') console.log(performance.now() - start)
