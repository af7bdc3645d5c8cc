/** Work that may be refused without ending what it is part of. Any other error is a bug, and passes. */
import { LayerfitError } from '../../generator/errors.js';

export const failed = (result: unknown): result is LayerfitError => result instanceof LayerfitError;

/** The result of `work`, or its refusal. */
export function attempt<T>(work: () => T): T | LayerfitError {
  try {
    return work();
  } catch (error) {
    if (failed(error)) return error;
    throw error;
  }
}

/** The same, where the reason does not matter. */
export function unlessRefused<T>(work: () => T): T | undefined {
  const result = attempt(work);
  return failed(result) ? undefined : result;
}
