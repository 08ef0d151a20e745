// mapValues changes each pair's value, and flatMapValues makes a pair for each part of it.
// See both keep the key, which map and flatMap must carry along by hand.
import type { Variants } from 'partscope'

type Basket = [kind: string, items: string]

export const partitions = 2

export const data: Basket[] = [
  ['fruit', 'apple pear'],
  ['herb', 'mint'],
]

export const variants: Variants<Basket> = {
  onValues: (rdd) => rdd.mapValues((items) => items.toUpperCase()).flatMapValues((items) => items.split(' ')),

  byHand: (rdd) =>
    rdd
      .map(([kind, items]): Basket => [kind, items.toUpperCase()])
      .flatMap(([kind, items]) => items.split(' ').map((item) => [kind, item])),
}
