import { countWords } from './words.mjs';

function expectCount(text, expected) {
  const counted = countWords(text);
  if (counted === expected) return;
  console.error(`"${text}" has ${expected} words, but ${counted} were counted.`);
  process.exitCode = 1;
}

expectCount('', 0);
expectCount('One, two, three.', 3);
expectCount('a naïve question', 3);
