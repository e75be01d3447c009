/** Prints a status message in the terminal that runs `up`. */
export type Notify = (level: 'info' | 'warn', message: string) => void;
