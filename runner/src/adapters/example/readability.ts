import { writeFileSync } from 'node:fs';
import type { ExampleTask } from './task.ts';

/** Measures how readable a task's description is, and writes that up as report.md. */
export function measureText({ title, description }: ExampleTask): string {
  const { words, sentences, wordsPerSentence, commonest } = measure(description || title);
  const summary = `${words} words in ${sentences} sentence(s), ${wordsPerSentence} to a sentence. Commonest: ${commonest.join(', ')}.`;
  writeFileSync('report.md', `# ${title}\n\n${summary}\n`);
  return `${summary} Wrote report.md.`;
}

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
