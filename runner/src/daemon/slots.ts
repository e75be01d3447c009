/** How long a freed slot stays reserved for a company. */
const KEPT_MS = 2000;

/**
 * Shares a machine's slots between its companies, none of which knows of the others. Any may fill an idle
 * machine. A slot that frees up is kept for whichever has asked for one and holds the fewest.
 */
export class SlotShares<Company> {
  readonly #holders: () => Company[];
  readonly #onChange: () => void;
  /** In the order in which they asked. */
  readonly #wanting = new Set<Company>();
  readonly #kept = new Set<{ company: Company }>();

  /** `holders` names the company of each run. */
  constructor(holders: () => Company[], onChange: () => void) {
    this.#holders = holders;
    this.#onChange = onChange;
  }

  /** The slots that a company cannot have now. */
  elsewhere(company: Company): number {
    return this.#takers().filter((taker) => taker !== company).length;
  }

  want(company: Company): void {
    this.#wanting.add(company);
  }

  take(company: Company): void {
    const kept = [...this.#kept].find((slot) => slot.company === company);
    if (kept) this.#kept.delete(kept);
  }

  release(): void {
    const takers = this.#takers();
    const share = (company: Company) => takers.filter((taker) => taker === company).length;
    const [company] = [...this.#wanting].sort((a, b) => share(a) - share(b));
    if (company === undefined) return;
    this.#wanting.delete(company);
    const slot = { company };
    this.#kept.add(slot);
    setTimeout(() => {
      if (!this.#kept.delete(slot)) return;
      this.release();
      this.#onChange();
    }, KEPT_MS).unref();
  }

  #takers(): Company[] {
    return [...this.#holders(), ...[...this.#kept].map(({ company }) => company)];
  }
}
