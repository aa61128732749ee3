// Controls move the cursor, and bidirectional marks reorder the text around them.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\ud800-\udfff\u2028\u2029\u200e\u200f\u061c\u202a-\u202e\u2066-\u2069\ufeff]/gu;
const ONLY_PRINTABLE_ASCII = /^[ -~]*$/;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escapeOf(character: string): string {
  const code = character.charCodeAt(0).toString(16).toUpperCase();
  return SHORT_ESCAPES[character] ?? (code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`);
}

/** Makes text safe to write to a terminal, on one line. Escaping twice changes nothing more. */
export function escapeControls(text: string): string {
  return ONLY_PRINTABLE_ASCII.test(text) ? text : text.replace(UNPRINTABLE, escapeOf);
}

/** A string as a JavaScript literal in single quotes. */
export function quote(text: string): string {
  return `'${escapeControls(text.replace(/[\\']/g, '\\$&'))}'`;
}

export function isAscii(text: string): boolean {
  return !/[\x80-\uffff]/.test(text);
}

export function isIdentifierName(name: string): boolean {
  // A pattern with Unicode properties takes a millisecond to compile.
  if (/^[A-Za-z$_][\w$]*$/.test(name)) return true;
  return !isAscii(name) && /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}
