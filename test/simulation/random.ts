/** Thrown when a move needs something that the company does not have. Another move is drawn instead. */
export const NOT_POSSIBLE = Symbol('the move is not possible now');

/** A seeded source of choices. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = seed;
  }

  /** The next 32 bits: a counter, put through a mixing function so that near seeds give unlike streams. */
  bits() {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }

  fraction = () => this.bits() / 2 ** 32;
  chance = (odds) => this.fraction() < odds;
  between = (least, most) => least + Math.floor(this.fraction() * (most - least + 1));
  of = (...choices) => this.pick(choices);

  pick(list) {
    if (!list.length) throw NOT_POSSIBLE;
    return list[this.between(0, list.length - 1)];
  }

  /** Mostly one that `suits`, but now and then any, so that the refusals are tried too. */
  prefer(list, suits) {
    return this.pick(this.chance(0.1) ? list : list.filter(suits));
  }

  /** The id of one of `rows`, with these odds, and otherwise null. */
  maybeId(odds, rows) {
    return rows.length && this.chance(odds) ? this.pick(rows).id : null;
  }

  weighted(rows) {
    let left = this.fraction() * rows.reduce((sum, { weight }) => sum + weight, 0);
    for (const row of rows) {
      left -= row.weight;
      if (left < 0) return row;
    }
    return rows.at(-1);
  }

  uuid() {
    const hex = () => this.bits().toString(16).padStart(8, '0');
    return `${hex()}-0000-4000-8000-0000${hex()}`;
  }
}
