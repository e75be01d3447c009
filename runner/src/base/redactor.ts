/** Anything shorter would blank out ordinary words and numbers. */
export const SHORTEST_SECRET = 8;
const REDACTED = '[redacted]';

/** Removes known secret values from text, as they are and as JSON escapes them. */
export class Redactor {
  #secrets: string[] = [];

  add(secret: string): void {
    const forms = [secret, JSON.stringify(secret).slice(1, -1), ...secret.split(/\r?\n/)];
    const worthHiding = forms.filter((form) => form.length >= SHORTEST_SECRET);
    // Longest first, in case one secret holds another.
    this.#secrets = [...new Set([...this.#secrets, ...worthHiding])].sort((a, b) => b.length - a.length);
  }

  text(text: string): string {
    return this.#secrets.reduce((result, secret) => result.replaceAll(secret, REDACTED), text);
  }

  /** Redacts every string in a JSON value. */
  value<Value>(value: Value): Value {
    if (!this.#secrets.length || value === undefined) return value;
    return JSON.parse(JSON.stringify(value), (_, part) =>
      typeof part === 'string' ? this.text(part) : part,
    );
  }
}
