/** What the example agents use of `read_task`. */
export interface ExampleTask {
  title: string;
  description: string;
  comments: { body: string }[];
  work?: object;
  review?: { base: string; commit: string };
}

export type Call = (tool: string, args: object) => Promise<unknown>;
