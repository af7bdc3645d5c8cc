/**
 * Loads a copy of nerdamer that no one else has. Its variables and settings belong to the module,
 * and it adds to Math, so a shared copy would mix our state with a host program's.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction, createContext, runInContext } from 'node:vm';

interface Nerdamer {
  (text: string): { text(format: string): string };
  flush(): void;
  set(setting: string, value: number): void;
  getCore(): { Frac: { prototype: { clone(): unknown } } };
}

export interface PrivateCopy {
  /** The answer as text. Throws after `mostSteps` of the package's steps, which no clock decides. */
  (request: string, mostSteps?: number): string;
}

// A context's globals are slow to reach, and constants are not. The fixed Math.random makes the
// package's own spot checks the same on every run.
const PRELUDE = `const { Array, Math, Number, Object, String, isNaN, parseInt } = this;
Math.random = ((state) => () => (state = (state * 48271) % 2147483647) / 2147483647)(1);`;

function load(specifier: string): Nerdamer {
  const parsingContext = createContext();
  runInContext(PRELUDE, parsingContext);
  const modules = new Map<string, { exports: unknown }>();
  const requireFrom =
    (parent: string) =>
    (name: string): unknown => {
      const filename = createRequire(parent).resolve(name);
      const module = modules.get(filename) ?? { exports: {} };
      if (!modules.has(filename)) {
        modules.set(filename, module);
        const source = readFileSync(filename, 'utf8');
        const run = compileFunction(source, ['module', 'exports', 'require'], {
          filename,
          parsingContext,
        });
        run.call(module.exports, module, module.exports, requireFrom(filename));
      }
      return module.exports;
    };
  return requireFrom(import.meta.url)(specifier) as Nerdamer;
}

function withStepCount(nerdamer: Nerdamer): PrivateCopy {
  // The fork gives up after 800 ms of wall clock, which would make results depend on the load.
  nerdamer.set('TIMEOUT', Number.MAX_SAFE_INTEGER);
  // Every operation of the package copies a fraction.
  const { prototype } = nerdamer.getCore().Frac;
  const { clone } = prototype;
  let stepsLeft = Infinity;
  const outOfSteps = (): never => {
    throw new Error('it ran out of steps');
  };
  prototype.clone = function (this: unknown): unknown {
    return --stepsLeft < 0 ? outOfSteps() : clone.call(this);
  };
  return (request, mostSteps = Infinity) => {
    stepsLeft = mostSteps;
    const answer = nerdamer(request).text('fractions');
    nerdamer.flush();
    // The package catches errors here and there, and goes on with what it had.
    return stepsLeft < 0 ? outOfSteps() : answer;
  };
}

export function privateCopy(specifier: string): PrivateCopy {
  let idle: PrivateCopy | undefined;
  return (request, mostSteps) => {
    // A request that is cut short may leave settings changed, so its copy is not used again.
    const copy = idle ?? withStepCount(load(specifier));
    idle = undefined;
    const answer = copy(request, mostSteps);
    idle = copy;
    return answer;
  };
}
