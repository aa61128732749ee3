import type { DescribeOptions } from '../options.js';
import type { Report } from '../report.js';
import { createReader } from '../signatures/index.js';
import { withLazyMethods } from './lazy-methods.js';
import { viewOf } from './open.js';
import { FULL_LIMITS, type Limits, reportOf } from './report.js';

export { briefView, NAMED_REST } from './brief.js';
export { typeOf } from './chain.js';
export { withLazyMethods } from './lazy-methods.js';
export { locationOfLink } from './link-names.js';
export { members } from './members.js';
export { viewOf } from './open.js';
export { previewOf } from './preview.js';
export { attributeOf, methodOf } from './records.js';
export { FULL_LIMITS, type Limits, PANEL_LIMITS, reportOf } from './report.js';
export type { Link, Slot, SlotList, View } from './view.js';

/** The full report on a value. With `declarations` it blocks until packages' types are read. */
export function describe(value: unknown, options: DescribeOptions = {}, limits: Limits = FULL_LIMITS): Report {
  const view = viewOf(value, { fold: options.all ? 'none' : 'shared', private: options.private });
  const reader = createReader({ packages: options.declarations === true });
  const makeReport = (): Report => reportOf(withLazyMethods(view, reader), reader, limits);
  const report = makeReport();
  if (!reader.isLoading) return report;
  reader.waitUntilLoaded();
  return makeReport();
}
