/** True for names and values. A Map is no such thing: its entries would be passed over in silence. */
export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !(Symbol.iterator in value);
