const LONGEST_LEAD = 400;
const LONGEST_COMMENT = 50_000;

const MODIFIERS = '(?:(?:export|default|static|const|let|var|return)\\s+)*';
const KEY = `(?:[\\p{ID_Continue}$#.]|\\[[^\\]\\n]*\\]|'[^'\\n]*'|"[^"\\n]*")+`;
/**
 * What may stand between a comment and its function: `export const name =`, `a.b = c.d =`, `key:` and the like.
 * Kept as text, since its Unicode property is slow to compile and a built-in's panel never needs it.
 */
const LEAD = `^\\s*${MODIFIERS}(?:${KEY}\\s*[=:]\\s*)*(?:\\(\\s*)?$`;
/** Comments that describe a file or a type, and only happen to stand above a function. */
const ABOUT_SOMETHING_ELSE = /^\/\*\*[!*]|@(license|copyright|file|fileoverview|module|typedef|callback|import)\b/;

/** The doc comment that ends at `end`. A `/**` that opens its line wins over one inside the comment. */
function commentEndingAt(text: string, end: number): string | undefined {
  const window = text.slice(Math.max(0, end - LONGEST_COMMENT), end);
  const candidates = window.slice(window.lastIndexOf('*/', window.length - 3) + 1);
  const start = /^[ \t/]*?(?=\/\*)/m.exec(candidates);
  const comment = candidates.slice(start ? start.index + start[0].length : candidates.lastIndexOf('/*'));
  return comment.startsWith('/**') && !ABOUT_SOMETHING_ELSE.test(comment) ? comment : undefined;
}

/** The doc comments above the function that starts at `start`, top first. There are several only with `@overload`. */
export function commentsAbove(text: string, start: number): string[] {
  const from = Math.max(0, start - LONGEST_LEAD);
  const before = text.slice(from, start);
  const close = before.lastIndexOf('*/');
  const lead = before.slice(close + 2).replace(/^\s*\/\/.*$/gm, '');
  const end = from + close + 2;
  const comment = close >= 0 && new RegExp(LEAD, 'u').test(lead) ? commentEndingAt(text, end) : undefined;
  if (!comment) return [];
  const earlier = commentsAbove(text, end - comment.length);
  return earlier.at(-1)?.includes('@overload') ? [...earlier, comment] : [comment];
}
