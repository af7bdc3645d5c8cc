/** Each code with the exit status of the command line: 2 is bad input, 3 is no trustworthy answer. */
const EXIT_STATUS = {
  syntax: 2,
  'unknown-name': 2,
  'invalid-problem': 2,
  'invalid-scheme': 2,
  'invalid-option': 2,
  'false-claim': 2,
  unsupported: 2,
  limit: 2,
  file: 2,
  drift: 1,
  'algebra-check': 3,
  singular: 3,
  'ill-conditioned': 3,
  'layer-too-thin': 3,
  'mesh-limit': 3,
  'no-convergence': 3,
  'not-finite': 3,
} as const;

export type ErrorCode = keyof typeof EXIT_STATUS;

/** Where in the input a fault lies. */
export interface Place {
  /** The keys that lead to the entry, such as `['parameters', 'eps']`. */
  readonly path?: readonly (string | number)[];
  /** The entry's text, and the index of the offending character in it. */
  readonly text?: string;
  readonly index?: number;
  /** True if the fault is in the last key of `path`, not in its value. */
  readonly inKey?: boolean;
  /** Known once the entry has been found in a file. Lines and columns count from 1. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

function describePlace({ path, text, index, file, line, column }: Place): [string, string] {
  const position = [file, line, column].filter((part) => part !== undefined).join(':');
  const prefix = [position, path?.join('.')].map((part) => (part ? `${part}: ` : '')).join('');
  if (text === undefined || index === undefined) return [prefix, ''];
  const from = Math.max(0, index - 80);
  const excerpt = text.slice(from, index + 80).replace(/\p{Cc}/gu, ' ');
  return [prefix, `\n  ${excerpt}\n  ${' '.repeat(index - from)}^`];
}

/** Every failure that layerfit reports. `code` is stable; the wording of the message is not. */
export class LayerfitError extends Error {
  override readonly name = 'LayerfitError';
  readonly code: ErrorCode;
  /** The cause alone, without the place. */
  readonly reason: string;
  readonly place: Place;

  constructor(code: ErrorCode, reason: string, place: Place = {}) {
    const [prefix, excerpt] = describePlace(place);
    super(prefix + reason + excerpt);
    this.code = code;
    this.reason = reason;
    this.place = place;
  }

  get exitCode(): number {
    return EXIT_STATUS[this.code];
  }
}

/** Runs `work`, and files any unplaced failure under the entry at `path`. */
export function atPath<T>(path: readonly (string | number)[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof LayerfitError) || error.place.path || error.place.file) throw error;
    throw new LayerfitError(error.code, error.reason, { ...error.place, path });
  }
}
