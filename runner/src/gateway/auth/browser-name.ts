/** In order, since each browser also claims to be the later ones. */
const BROWSERS = { Edge: /Edg/, Firefox: /Firefox|FxiOS/, Chrome: /Chrome|CriOS/, Safari: /Safari/ };
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Windows: /Windows/,
  macOS: /Macintosh/,
  Linux: /Linux/,
};

/** Enough of a `User-Agent` for a person to tell their sessions apart. */
export function browserName(userAgent = ''): string {
  const [browser = 'A browser', system] = [BROWSERS, SYSTEMS].map(
    (table) => Object.entries(table).find(([, pattern]) => pattern.test(userAgent))?.[0],
  );
  return system ? `${browser} on ${system}` : browser;
}
