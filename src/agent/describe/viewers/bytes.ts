import { types } from 'node:util';
import { formatCount } from '../../../text/count.js';
import { prototypesOf } from '../../inspector/reflect.js';
import { bytesOf } from '../intrinsics.js';
import { lazyLines } from '../slots.js';
import type { Lines } from '../view.js';
import { typedArrayViewer } from './list.js';
import type { Viewer } from './viewer.js';

const BYTES_IN_A_LINE = 16;

function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}

function hexDump(bytes: Uint8Array): Lines {
  const digits = Math.max(4, bytes.length.toString(16).length);
  const hexWidth = Math.min(bytes.length, BYTES_IN_A_LINE) * 3;
  return lazyLines(Math.ceil(bytes.length / BYTES_IN_A_LINE), (line) => {
    const offset = line * BYTES_IN_A_LINE;
    const row = bytes.subarray(offset, offset + BYTES_IN_A_LINE);
    const text = String.fromCharCode(...row).replace(/[^ -~]/g, '.');
    return `${offset.toString(16).padStart(digits, '0')}  ${hex(row).padEnd(hexWidth)} ${text}`;
  });
}

/** Buffer, ArrayBuffer, SharedArrayBuffer and DataView. */
export const bytesViewer: Viewer = {
  kind: 'bytes',
  matches: (value) =>
    types.isAnyArrayBuffer(value) ||
    types.isDataView(value) ||
    (types.isUint8Array(value) && prototypesOf(value).includes(Buffer.prototype)),
  preview(value, { type, width, isDeep }) {
    const bytes = bytesOf(value);
    const label = `${type}(${bytes ? formatCount(bytes.length) : 'detached'})`;
    const shown = bytes?.subarray(0, isDeep ? 0 : Math.max(0, (width - label.length - 4) / 3));
    if (!bytes || !shown?.length) return label;
    return `${label} <${hex(shown)}${shown.length < bytes.length ? ' …' : ''}>`;
  },
  open(value, inspection) {
    const bytes = bytesOf(value);
    if (!bytes) inspection.note('its buffer is detached');
    const elements = types.isTypedArray(value) ? typedArrayViewer.open(value, inspection) : {};
    return { ...elements, size: formatCount(bytes?.length ?? 0), text: bytes && hexDump(bytes), isData: true };
  },
};
