/**
 * Loads a copy of nerdamer that no one else has. Its variables and settings belong to the module,
 * and it adds to Math, so a shared copy would mix our state with a host program's.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';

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

/** The package adds to Math. Its random numbers are fixed, so that its spot checks never vary. */
function privateMath(): object {
  let state = 1;
  const random = (): number => (state = (state * 48271) % 2147483647) / 2147483647;
  return Object.assign(Object.defineProperties({}, Object.getOwnPropertyDescriptors(Math)), {
    random,
  });
}

const SCOPE = ['module', 'exports', 'require', 'Math', 'globalThis'];
const COMPILED = new Map<string, ReturnType<typeof compileFunction>>();

function compiled(filename: string): ReturnType<typeof compileFunction> {
  const run =
    COMPILED.get(filename) ?? compileFunction(readFileSync(filename, 'utf8'), SCOPE, { filename });
  COMPILED.set(filename, run);
  return run;
}

function load(specifier: string): Nerdamer {
  // On the true globalThis, a bundle of the host's may have left parts of its own copy.
  const globals = [privateMath(), {}];
  const modules = new Map<string, { exports: unknown }>();
  const requireFrom =
    (parent: string) =>
    (name: string): unknown => {
      const filename = createRequire(parent).resolve(name);
      const module = modules.get(filename) ?? { exports: {} };
      if (!modules.has(filename)) {
        modules.set(filename, module);
        const { exports } = module;
        compiled(filename).call(exports, module, exports, requireFrom(filename), ...globals);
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

// In neutral names many requests recur: the two cells of a row, or one equation in many schemes.
const MOST_REMEMBERED = 2000;

export function privateCopy(specifier: string): PrivateCopy {
  const answers = new Map<string, string>();
  let idle: PrivateCopy | undefined;
  return (request, mostSteps) => {
    const known = answers.get(request);
    if (known !== undefined) return known;
    // A request that is cut short may leave settings changed, so its copy is not used again.
    const copy = idle ?? withStepCount(load(specifier));
    idle = undefined;
    const answer = copy(request, mostSteps);
    idle = copy;
    if (answers.size === MOST_REMEMBERED) answers.clear();
    answers.set(request, answer);
    return answer;
  };
}
