const inMonth = (month) => (day) => `2030-${month}-${String(day).padStart(2, '0')}T00:00:00Z`;
export const [jan, feb, mar, apr, dec] = ['01', '02', '03', '04', '12'].map(inMonth);

export function inShort({ key, status, quantity, startsAt, endsAt }) {
  const label = [key, status !== 'active' && status, quantity !== 1 && `x${quantity}`].filter(Boolean).join(' ');
  return [label, startsAt, endsAt];
}

export const named = (bookings) => bookings.map(({ operation, key }) => `${operation} ${key}`);
