import { LayerfitError } from '../../generator/errors.js';

/** The result of `work`, or its refusal, so that one failure does not lose the rest of a study. */
export function attempt<T>(work: () => T): T | LayerfitError {
  try {
    return work();
  } catch (error) {
    if (error instanceof LayerfitError) return error;
    throw error;
  }
}

export const failed = (result: unknown): result is LayerfitError => result instanceof LayerfitError;
