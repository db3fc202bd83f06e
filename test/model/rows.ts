// A row's times are milliseconds, or null for an open bound.

export const live = (row) => row.status === 'active' || row.status === 'trial';
export const held = (row) => Boolean(row) && (live(row) || row.status === 'paused');
export const started = (row, at) => (row.startsAt ?? -Infinity) <= at;
export const ended = (row, at) => (row.endsAt ?? Infinity) <= at;
export const inForce = (row, at) => live(row) && started(row, at) && !ended(row, at);
