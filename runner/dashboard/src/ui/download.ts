/** The browser has begun to save a file long before this. */
const KEPT_MS = 60_000;

/** Saves a file. Its type is one that no browser shows or runs. */
export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(URL.revokeObjectURL, KEPT_MS, href);
}
