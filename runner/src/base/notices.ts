/** Tells the person at the terminal of `up` what is going on. */
export type Notify = (level: 'info' | 'warn', message: string) => void;
