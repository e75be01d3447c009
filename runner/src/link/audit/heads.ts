import { appendFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type AuditHead, auditHead } from '@company-agents/shared/contract/audit';
import { z } from 'zod';
import { makePrivateDir, readIfExists, writeAtomically } from '../../base/files.ts';

/** Reached only while checks keep failing. The earliest heads are the evidence, so later ones are dropped. */
const MOST_UNCHECKED = 20_000;

const line = z.object({ version: z.literal(1), ...auditHead.shape, checked: z.boolean().optional() });

const same = (a: AuditHead, b: AuditHead | undefined) => a.seq === b?.seq && a.hash === b.hash;
// The newline comes first, so that a line truncated by a crash does not corrupt the next.
const toLine = (head: AuditHead, checked?: true) => `\n${JSON.stringify({ version: 1, ...head, checked })}`;

/**
 * The heads of one company's log that this machine has seen, on disk. A newer head never replaces an older
 * one until the entries between them are checked: it might be the head of a rewritten history.
 */
export class Heads {
  readonly #path: string;
  #unchecked: AuditHead[] = [];
  checked: AuditHead | undefined;

  constructor(path: string) {
    this.#path = path;
    makePrivateDir(dirname(path));
    for (const text of readIfExists(path)?.toString().split('\n') ?? []) {
      try {
        const { seq, hash, checked } = line.parse(JSON.parse(text));
        if (checked) this.checked = { seq, hash };
        else this.#unchecked.push({ seq, hash });
      } catch {
        // An empty line, or one cut short.
      }
    }
  }

  get all(): AuditHead[] {
    return this.checked ? [this.checked, ...this.#unchecked] : [...this.#unchecked];
  }

  /** Returns whether the head differs from the one last checked, and so needs a check. */
  add(head: AuditHead): boolean {
    if (same(head, this.checked)) return false;
    if (same(head, this.#unchecked.at(-1)) || this.#unchecked.length >= MOST_UNCHECKED) return true;
    this.#unchecked.push(head);
    appendFileSync(this.#path, toLine(head), { mode: 0o600 });
    return true;
  }

  /** Forgets the heads beyond `head`. Earlier ones are still evidence. */
  rewind(head: AuditHead): void {
    if (this.checked && this.checked.seq > head.seq) this.checked = undefined;
    this.#unchecked = [...this.#unchecked.filter(({ seq }) => seq <= head.seq), head];
    this.#save();
  }

  /** One checked head covers all before it. `forget` lists later heads that a person chose to discard. */
  settle(head: AuditHead, forget: AuditHead[] = []): void {
    const forgotten = new Set(forget);
    this.checked = head;
    this.#unchecked = this.#unchecked.filter((each) => each.seq > head.seq && !forgotten.has(each));
    this.#save();
  }

  #save(): void {
    const checked = this.checked ? toLine(this.checked, true) : '';
    writeAtomically(this.#path, checked + this.#unchecked.map((each) => toLine(each)).join(''));
  }
}
