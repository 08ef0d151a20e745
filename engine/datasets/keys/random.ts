import { finalise, mixIn } from './murmur.ts'

/** Numbers from 0 up to 1, the same for the same seed and partition: a hash of a counter. */
export function seededRandom(seed: number, partition: number): () => number {
  const start = mixIn(mixIn(seed | 0, Math.floor(seed / 2 ** 32)), partition)
  let drawn = 0
  return () => (finalise(mixIn(start, drawn++), 0) >>> 0) / 2 ** 32
}

const ARRAY_SEED = 0x3c074a61

/** The first `nextInt(bound)` of Spark's XORShiftRandom, seeded with a partition's index. */
export function sparkFirstDraw(partition: number, bound: number): number {
  // The seed is hashed as a big-endian long, which MurmurHash3 reads in little-endian words.
  const swapped = Buffer.from(new Int32Array([partition]).buffer).readInt32BE()
  const hash = (seed: number): number => finalise(mixIn(mixIn(seed, 0), swapped), 8)
  const low = hash(ARRAY_SEED)
  let state = (BigInt(hash(low) >>> 0) << 32n) | BigInt(low >>> 0)
  for (;;) {
    state = BigInt.asUintN(64, state ^ (state << 21n))
    state ^= state >> 35n
    state = BigInt.asUintN(64, state ^ (state << 4n))
    const bits = Number(state & 0x7fffffffn)
    if ((bound & (bound - 1)) === 0) return Math.floor((bits / 2 ** 31) * bound)
    if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound
  }
}
