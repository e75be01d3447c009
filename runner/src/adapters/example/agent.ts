// The starter company's agents: a program of its own that speaks the stdio protocol and needs no model.
import { createInterface } from 'node:readline';
import { measureText } from './readability.ts';
import type { Call, ExampleTask } from './task.ts';
import { isWordCount, mendWordCount, reviewChange } from './word-count.ts';

const say = (event: object) => console.log(JSON.stringify(event));
const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();

const call: Call = async (tool, args) => {
  say({ type: 'tool_call', id: crypto.randomUUID(), tool, args });
  for (;;) {
    const { done, value } = await lines.next();
    const event = done ? undefined : JSON.parse(value);
    if (!event || event.type === 'shutdown') process.exit(0);
    if (event.type === 'tool_result') return event.value;
  }
};

const task = (await call('read_task', {})) as ExampleTask;
if (task.review) await call('submit_review', await reviewChange(task.review));
else {
  const output = task.work && isWordCount() ? await mendWordCount(task, call) : measureText(task);
  say({ type: 'progress', summary: output });
  say({ type: 'complete', output, cost: { usd: 0 } });
}
process.stdin.destroy();
