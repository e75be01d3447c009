/** One line of what `doctor` reports. */
export interface Check {
  name: string;
  status: 'ok' | 'note' | 'fail';
  detail: string;
}
