import type { ToThread } from '../../protocol/stops.js';

// What the two ends of a link through Node's inspector say besides their messages.

export type Delivery = ToThread | { kind: 'ping' };

/** Sent at the end of each pause, which Node holds until the UI's own session resumes it. */
export const PAUSE_IS_OVER = 'resume';
