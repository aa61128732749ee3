import { attributeRow, attributeWidth } from '../panel/member-rows.js';
import type { Attribute } from '../report.js';
import type { Row } from '../text/row.js';

const VITAL_FLAGS = ['get', 'private', 'static', 'closure', 'local'];

/** The panel's row, with the lesser flags giving way to the value: the detail pane has them all. */
export function tightAttributeRow(attribute: Attribute, nameWidth: number, width: number): Row {
  if (attributeWidth(attribute, nameWidth) <= width + 2) return attributeRow(attribute, nameWidth, width);
  const flags = attribute.flags.filter((flag) => VITAL_FLAGS.includes(flag)).slice(0, 1);
  return attributeRow({ ...attribute, flags, owner: null }, nameWidth, width);
}
