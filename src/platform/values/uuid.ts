/** Any 8-4-4-4-12 hex, in lower case. */
export type Uuid = string;

const UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/;

export function toUuid(text: string): Uuid | undefined {
  if (UUID.test(text)) return text;
  const tidied = text.trim().toLowerCase();
  return UUID.test(tidied) ? tidied : undefined;
}
