// One customer owns nine in ten of 3,000 tokens, which are partitioned by customer and then hashed.
// See one task straggle, and repartition even the tasks out for the price of another shuffle.
import { pbkdf2Sync } from 'node:crypto'
import type { Variants } from 'partscope'
import { seeded } from './seeded.ts'

type Token = [customer: string, secret: string]

export const partitions = 8

export function* data(): Iterable<Token> {
  const below = seeded(1)
  for (let n = 0; n < 3_000; n++) yield [n % 10 === 0 ? `customer ${below(100)}` : 'megacorp', `token ${n}`]
}

// It needs only its own record, so a customer's tokens are free to go to different partitions.
function hashed([customer, secret]: Token): Token {
  return [customer, pbkdf2Sync(secret, customer, 100, 16, 'sha256').toString('hex')]
}

export const variants: Variants<Token> = {
  skewed: (rdd) => rdd.partitionBy(8).map(hashed),
  repartitioned: (rdd) => rdd.partitionBy(8).repartition(8).map(hashed),
}
