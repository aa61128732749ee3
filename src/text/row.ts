import { escapeControls } from './escape.js';

/** What a piece of text is. terminal/palette.ts decides how each looks. */
export type Style =
  | 'heading'
  | 'strong'
  | 'dim'
  | 'name'
  | 'callable'
  | 'type'
  | 'keyword'
  | 'string'
  | 'number'
  | 'comment'
  | 'warning'
  | 'error'
  | 'selected';

/** Make one with `span`, which is what keeps control codes off the screen. */
export interface Span {
  readonly text: string;
  readonly style: Style | undefined;
  /** Set by `glyphs`. */
  readonly isOurs?: true;
}

/** One line of styled text. */
export type Row = Span[];

export function span(text: string, style?: Style): Span {
  return { text: escapeControls(text), style };
}

/** Lines, arrows and other marks of objscope's own. A locale without UTF-8 gets ASCII for these, and for nothing else. */
export function glyphs(text: string, style: Style = 'dim'): Span {
  return { ...span(text, style), isOurs: true };
}

export function textOf(row: Row): string {
  return row.map(({ text }) => text).join('');
}

export function restyle(row: Row, style: Style): Row {
  return row.map((piece) => ({ ...piece, style }));
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/);
}

/** A row for each line of the text. */
export function rowsOf(text: string, style?: Style): Row[] {
  return splitLines(text).map((line) => [span(line.replaceAll('\t', '  '), style)]);
}
