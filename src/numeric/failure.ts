export type FailureCode =
  | 'invalid-problem'
  | 'invalid-option'
  | 'unsupported'
  | 'limit'
  | 'singular'
  | 'ill-conditioned'
  | 'layer-too-thin'
  | 'mesh-limit'
  | 'no-convergence'
  | 'not-finite';

/** How numeric code fails. It is copied into standalone modules, so it has an error of its own. */
export class SolveError extends Error {
  override readonly name: string = 'SolveError';
  readonly code: FailureCode;

  constructor(code: FailureCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** The result of some numeric work, or undefined for any way in which it can fail. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SolveError) return undefined;
    throw error;
  }
}
