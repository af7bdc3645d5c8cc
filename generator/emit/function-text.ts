import type { FunctionSource } from '../optimise/source.js';
import { render } from './templates.js';

/** A function of a kernel as TypeScript. */
export const functionText = (name: string, source: FunctionSource, exported = false): string =>
  render('function', {
    ...source,
    name,
    exported,
    parameters: Object.entries(source.parameters)
      .map(([parameter, type]) => `${parameter}: ${type}`)
      .join(', '),
  });
