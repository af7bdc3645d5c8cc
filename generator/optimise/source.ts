/** The source of a kernel: run in memory by `compile`, or written out by `generate --problem`. */
import { OWN_FUNCTIONS } from '../language/digits/erf.js';

export interface FunctionSource {
  /** What it does, for the emitted file. Never a user's text. */
  readonly summary: string;
  /** Each argument's name and TypeScript type. */
  readonly parameters: Readonly<Record<string, string>>;
  readonly returns: string;
  /**
   * Statements that are both JavaScript and strict TypeScript. They may call `OWN_FUNCTIONS` and the other
   * functions of the kernel by name.
   */
  readonly body: readonly string[];
}

/** A kernel is an object with these functions and this data as its members. */
export interface KernelSource {
  readonly functions: Readonly<Record<string, FunctionSource>>;
  /** Plain JSON, so no Infinity or NaN. */
  readonly data?: Readonly<Record<string, unknown>>;
}

/** Turns code printed from checked trees into the kernel object. */
export function instantiate<Kernel>({ functions, data }: KernelSource): Kernel {
  const definitions = Object.entries(functions).map(
    ([name, { parameters, body }]) =>
      `function ${name}(${Object.keys(parameters).join()}) {\n${body.join('\n')}\n}`,
  );
  const code = `'use strict';\n${definitions.join('\n')}\nreturn { ${Object.keys(functions).join()} };`;
  const make = new Function(...Object.keys(OWN_FUNCTIONS), code);
  return { ...data, ...make(...Object.values(OWN_FUNCTIONS)) } as Kernel;
}
