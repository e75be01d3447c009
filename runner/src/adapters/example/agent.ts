// The starter company's agent: a program of its own that speaks the stdio protocol and needs no model.
// It measures how readable its task's description is, and writes that up as report.md.
import { writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const say = (event: object) => console.log(JSON.stringify(event));

function measure(text: string) {
  const words = text.toLowerCase().match(/[\p{L}\p{N}']+/gu) ?? [];
  const sentences = text.split(/[.!?]+(?:\s|$)/).filter((sentence) => sentence.trim()).length;
  const uses = Map.groupBy(
    words.filter((word) => word.length > 3),
    (word) => word,
  );
  const commonest = [...uses].sort(([, a], [, b]) => b.length - a.length).slice(0, 3);
  const wordsPerSentence = Math.round((10 * words.length) / Math.max(sentences, 1)) / 10;
  return { words: words.length, sentences, wordsPerSentence, commonest: commonest.map(([word]) => word) };
}

say({ type: 'tool_call', id: 'task', tool: 'read_task', args: {} });

for await (const line of createInterface({ input: process.stdin })) {
  const event = JSON.parse(line);
  if (event.type === 'shutdown') break;
  if (event.type !== 'tool_result') continue;

  const { title, description } = event.value;
  say({ type: 'progress', summary: 'Read the task; measuring its text.' });
  const { words, sentences, wordsPerSentence, commonest } = measure(description || title);
  const summary = `${words} words in ${sentences} sentence(s), ${wordsPerSentence} to a sentence. Commonest: ${commonest.join(', ')}.`;
  writeFileSync('report.md', `# ${title}\n\n${summary}\n`);
  say({ type: 'complete', output: `${summary} Wrote report.md.`, cost: { usd: 0 } });
}
process.stdin.destroy();
