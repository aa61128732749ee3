import { signatureRow } from '../../../panel/signature-row.js';
import type { Signature } from '../../../report.js';
import { parameterText } from '../../../signatures/shape.js';
import { highlightLine } from '../../../text/highlight.js';
import type { Row } from '../../../text/row.js';
import { widthOfText, wrap } from '../../../text/width.js';

/** A signature with nothing left out: on one line, or else with a line for each parameter. */
export function declarationRows(signature: Signature, width: number): Row[] {
  const { text } = signature;
  const params = signature.params.map(parameterText);
  const list = `(${params.join(', ')})`;
  const at = text.indexOf(list);
  if (widthOfText(text) <= width || params.length === 0 || at < 0) return wrap(signatureRow(signature), width, 4);
  return [
    signatureRow({ ...signature, text: text.slice(0, at + 1) }),
    ...params.map((param, index) => highlightLine(`  ${param}${index < params.length - 1 ? ',' : ''}`)),
    highlightLine(text.slice(at + list.length - 1)),
  ].flatMap((row) => wrap(row, width, 4));
}
