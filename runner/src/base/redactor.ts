/** Anything shorter would blank out ordinary words and numbers. */
export const SHORTEST_SECRET = 8;
const REDACTED = '[redacted]';

/** Removes known secret values from text, in the forms that programs print them. */
export class Redactor {
  #secrets: string[] = [];

  add(secret: string): void {
    const whole = [...new Set([secret, secret.trim()])].filter((each) => each.length >= SHORTEST_SECRET);
    const forms = [...whole.flatMap(printedForms), ...secret.split(/\r?\n/).map((line) => line.trim())];
    const worthHiding = forms.filter((form) => form.length >= SHORTEST_SECRET);
    // Longest first, in case one secret holds another.
    this.#secrets = [...new Set([...this.#secrets, ...worthHiding])].sort((a, b) => b.length - a.length);
  }

  /** Every form of every secret, for searching files. */
  get forms(): readonly string[] {
    return this.#secrets;
  }

  text(text: string): string {
    return this.#secrets.reduce((result, secret) => result.replaceAll(secret, REDACTED), text);
  }

  /** Whether a file holds a secret: as UTF-8, as UTF-16, or as the bytes that the secret is the base64 of. */
  foundIn(content: Buffer): boolean {
    if (!this.#secrets.length) return false;
    const base64 = content.toString('base64');
    return this.#secrets.some(
      (secret) =>
        content.includes(secret) ||
        content.includes(Buffer.from(secret, 'utf16le').subarray(0, -1)) ||
        base64.includes(secret),
    );
  }

  /** Redacts every string, key and number in a JSON value. */
  value<Value>(value: Value): Value {
    if (!this.#secrets.length || value === undefined) return value;
    return JSON.parse(JSON.stringify(value), (_, part) => {
      if (typeof part === 'string') return this.text(part);
      if (typeof part === 'number') return this.text(String(part)) === String(part) ? part : REDACTED;
      if (typeof part !== 'object' || part === null || Array.isArray(part)) return part;
      return Object.fromEntries(Object.entries(part).map(([key, inner]) => [this.text(key), inner]));
    });
  }
}

function printedForms(secret: string): string[] {
  const inJson = (text: string) => JSON.stringify(text).slice(1, -1);
  const hex = (char: string, digits: number) => char.charCodeAt(0).toString(16).padStart(digits, '0');
  const escaping = (chars: RegExp) => inJson(secret).replace(chars, (char) => `\\u${hex(char, 4)}`);
  const url = encodeURIComponent(secret.toWellFormed());
  const strictUrl = url.replace(/[!'()*]/g, (char) => `%${hex(char, 2).toUpperCase()}`);
  const html = secret.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const bytes = Buffer.from(secret);
  const escaped = [
    secret,
    // JSON from JavaScript, PHP, Python and Go.
    inJson(secret),
    inJson(secret).replaceAll('/', '\\/'),
    escaping(/[^ -~]/g),
    escaping(/[<>&]/g),
    // Quoted for a shell, and by Python's `repr`.
    secret.replaceAll("'", "'\\''"),
    secret.replaceAll("'", `'"'"'`),
    secret.replace(/[\\']/g, '\\$&'),
  ];
  return [
    ...escaped,
    // A line of output is often logged inside JSON.
    ...escaped.map(inJson),
    ...[url, strictUrl, encodeURI(secret.toWellFormed())].flatMap((form) => [
      form,
      form.replaceAll('%20', '+'),
      form.replaceAll('%2F', '/'),
      form.replace(/%[\dA-F]{2}/g, (code) => code.toLowerCase()),
    ]),
    new URLSearchParams({ s: secret }).toString().slice(2),
    html,
    ...['&#39;', '&#x27;'].map((quote) => html.replaceAll('"', '&quot;').replaceAll("'", quote)),
    bytes.toString('hex'),
    bytes.toString('hex').toUpperCase(),
    ...base64Forms(bytes),
  ];
}

/** Inside a longer text, such as `user:secret`, it starts at one of three places in a group of three bytes. */
function base64Forms(bytes: Buffer): string[] {
  return (['base64', 'base64url'] as const).flatMap((encoding) => [
    bytes.toString(encoding),
    ...[0, 1, 2].map((before) =>
      Buffer.concat([Buffer.alloc(before), bytes])
        .toString(encoding)
        .slice(Math.ceil((before * 4) / 3), Math.floor(((before + bytes.length) * 4) / 3)),
    ),
  ]);
}
