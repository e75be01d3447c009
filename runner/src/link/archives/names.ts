const DAY_MS = 86_400_000;

/** The name of a backup or an archive that was given none. */
export function defaultFileName(companyId: string, extension: 'backup' | 'archive'): string {
  return `company-${companyId.slice(0, 8)}-${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}.${extension}`;
}

export const daysAgo = (days: number): string => new Date(Date.now() - days * DAY_MS).toISOString();
