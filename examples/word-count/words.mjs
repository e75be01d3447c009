const WORD = /\p{L}+/gu;

export const countWords = (text) => text.match(WORD)?.length ?? 0;
