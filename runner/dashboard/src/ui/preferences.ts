import { savedStore } from '../api/store.ts';

/** `light` or `dark`. Null follows the system. */
export const theme = savedStore('theme');
export const lastCompany = savedStore('company');
/** `on` or `off`, once the person has said whether they want desktop notifications. */
export const notifying = savedStore('notifications');

function applyTheme(): void {
  document.documentElement.dataset.theme = theme.get() ?? 'system';
}

applyTheme();
theme.subscribe(applyTheme);

export function toggleTheme(): void {
  const isDark = theme.get() ? theme.get() === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  theme.set(isDark ? 'light' : 'dark');
}
