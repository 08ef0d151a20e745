// The ordered hash is a polynomial in the records' hashes, so the hashes of tasks join into that of the whole
// output wherever the partitions happen to be cut. Its moduli are primes: modulo 2^32, orders that follow a
// regular pattern, as partitioners make them, would collide.

// Each product stays below 2^53, so it is exact.
const LANES = [
  { modulus: 2_147_483_647, base: 1_664_531 },
  { modulus: 2_147_483_629, base: 2_097_143 },
] as const
const [{ modulus: MODULUS_A, base: BASE_A }, { modulus: MODULUS_B, base: BASE_B }] = LANES

/** Two lanes of the ordered hash, then two of the unordered. */
export type TaskHash = [number, number, number, number]

export class Fingerprint {
  private readonly ordered = new Float64Array(2)
  private readonly unordered = new Int32Array(2)

  add(lanes: Int32Array): void {
    const { ordered, unordered } = this
    const a = ordered[0] * BASE_A + (lanes[0] >>> 0)
    const b = ordered[1] * BASE_B + (lanes[1] >>> 0)
    // `%` on doubles is a slow library call.
    ordered[0] = a - Math.floor(a / MODULUS_A) * MODULUS_A
    ordered[1] = b - Math.floor(b / MODULUS_B) * MODULUS_B
    unordered[0] += lanes[0]
    unordered[1] += lanes[1]
  }

  get hash(): TaskHash {
    return [this.ordered[0], this.ordered[1], this.unordered[0], this.unordered[1]]
  }
}

function power(base: bigint, exponent: number, modulus: bigint): bigint {
  let result = 1n
  for (; exponent > 0; exponent = Math.floor(exponent / 2), base = (base * base) % modulus) {
    if (exponent % 2 === 1) result = (result * base) % modulus
  }
  return result
}

/** Joins the tasks' hashes, given in collected order. */
export function joinFingerprints(tasks: { records: number; hash: TaskHash }[]): {
  ordered: string
  unordered: string
} {
  const hex = (lane: number): string => (lane >>> 0).toString(16).padStart(8, '0')
  const ordered = LANES.map(({ modulus, base }, lane) => {
    const prime = BigInt(modulus)
    let total = 0n
    for (const { records, hash } of tasks) {
      total = (total * power(BigInt(base), records, prime) + BigInt(hash[lane]) + prime) % prime
    }
    return hex(Number(total))
  })
  const unordered = [2, 3].map((lane) => hex(tasks.reduce((sum, { hash }) => (sum + hash[lane]) | 0, 0)))
  return { ordered: ordered.join(''), unordered: unordered.join('') }
}
