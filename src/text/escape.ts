// Controls move the cursor, and bidirectional marks reorder the text around them.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\ud800-\udfff\u2028\u2029\u200e\u200f\u061c\u202a-\u202e\u2066-\u2069\ufeff]/gu;
const ONLY_PRINTABLE_ASCII = /^[ -~]*$/;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escapeOf(character: string): string {
  const code = (character.codePointAt(0) as number).toString(16).toUpperCase();
  if (code.length > 4) return `\\u{${code}}`;
  return SHORT_ESCAPES[character] ?? (code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`);
}

/** Makes text safe to write to a terminal, on one line. Escaping twice changes nothing more. */
export function escapeControls(text: string): string {
  return ONLY_PRINTABLE_ASCII.test(text) ? text : text.replace(UNPRINTABLE, escapeOf);
}

/** For the text of a value, where two strings that differ must look different. */
export function escapeInvisible(text: string): string {
  if (ONLY_PRINTABLE_ASCII.test(text)) return text;
  // Spaces other than the plain one, and characters that draw nothing.
  const invisible = /(?! )[\p{Zs}\p{Default_Ignorable_Code_Point}]/gu;
  // These shape the emoji or the word that they stand in.
  const joiner = /\u200c|\u200d|\p{Variation_Selector}|[\u{e0020}-\u{e007f}]/u;
  return escapeControls(text).replace(invisible, (character, index: number, whole: string) =>
    joiner.test(character) && whole.charCodeAt(index - 1) > 0x5ff ? character : escapeOf(character),
  );
}

/** A string as a JavaScript literal in single quotes. */
export function quote(text: string): string {
  return `'${escapeInvisible(text.replace(/[\\']/g, '\\$&'))}'`;
}

export function isIdentifierName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && escapeInvisible(name) === name;
}
