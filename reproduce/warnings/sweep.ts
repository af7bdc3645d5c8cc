/** Solves with named schemes, and sets each solve's warnings beside its true error. */
import { compile } from '../../src/index.js';
import type {
  GeneralModel as Model,
  GeneralProblem,
  GeneralSolution as Solution,
  SolutionComponent,
  SolveOptions,
} from '../../src/index.js';
import { builtinSchemes } from '../../src/model/builtin-schemes.js';
import { unlessRefused } from '../../src/numeric/attempt.js';

export interface Trial {
  readonly request: SolveOptions;
  /** The largest nodal error against the equation as written, as a share of its unknown's largest size. */
  readonly error: number;
  readonly warnings: readonly string[];
  /** `measuredError` over the true nodal error of the equation solved, if that passes `LEAST_MEASURED`. */
  readonly measuredRatio?: number;
  readonly isBound?: boolean;
}

export interface Outcome extends Trial {
  /** What came of the n that the warnings name, and of the scheme or mesh. */
  readonly atAdvisedN?: Trial;
  readonly withAdvisedMethod?: Trial;
}

export interface Grid {
  readonly epsilons: readonly number[];
  readonly sizes: readonly number[];
  /** A larger advised n is not tried. */
  readonly mostTried: number;
}

/** Every sound scheme, on each mesh that it takes, and with shifts as written too. */
function methodsFor({ equation }: Model): SolveOptions[] {
  const sound = builtinSchemes().filter(({ defect }) => !defect);
  const methods = sound.flatMap(({ name, driver, unequalRow, collocation }): SolveOptions[] =>
    !driver && (unequalRow ?? collocation)
      ? (['uniform', 'shishkin', 'bakhvalov'] as const).map((mesh) => ({ scheme: name, mesh }))
      : [{ scheme: name }],
  );
  if (!/\b[yuv]\(x/.test(equation)) return methods;
  return methods.flatMap((method) =>
    (['taylor', 'exact'] as const).map((shifts) => ({ ...method, shifts })),
  );
}

/** Undefined if the solve is refused, which is no wrong answer. */
const attempt = (model: Model, request: SolveOptions): Solution | undefined =>
  unlessRefused(() => model.solve(request));

/** The requests that a reader of the warnings would make next. */
function adviceIn({ request, warnings }: Trial): (SolveOptions | undefined)[] {
  const text = warnings.join(' ');
  if (text.includes('Taylor')) return [];
  const sizes = [...text.matchAll(/Use n = (\d+)/g)].map(([, n]) => Number(n));
  const [, scheme, mesh, n] =
    /(?:Use|or) ([a-z-]+)(?: on a (bakhvalov) mesh)? with n = (\d+)/.exec(text) ?? [];
  return [
    sizes.length > 0 ? { ...request, n: Math.max(...sizes) } : undefined,
    scheme
      ? {
          ...request,
          scheme,
          mesh: mesh ? 'bakhvalov' : 'uniform',
          shifts: text.includes('shifts as written') ? 'exact' : 'taylor',
          n: Number(n),
        }
      : undefined,
  ];
}

/** The adaptive solver's nodes alone may be too few to show the largest |y|. */
function sizeOf({ x, at }: SolutionComponent): number {
  const shares = [0, 0.2, 0.4, 0.6, 0.8, 1];
  const inCell = (i: number): number =>
    Math.max(...shares.map((t) => Math.abs(at((1 - t) * x[i] + t * x[i + 1]))));
  return x.subarray(1).reduce((largest, _, i) => Math.max(largest, inCell(i)), 0);
}

const TOLERANCES = [1e-13, 1e-12, 1e-11, 1e-9, 1e-7];
/** As a share of the largest |y|. */
const LEAST_MEASURED = 1e-9;

/** Over every node. */
const nodalError = ({ x, y }: SolutionComponent, { at }: SolutionComponent): number =>
  y.reduce((most, value, i) => Math.max(most, Math.abs(value - at(x[i]))), 0);

export function sweep(problem: GeneralProblem, { epsilons, sizes, mostTried }: Grid): Outcome[] {
  const model = compile(problem);
  return epsilons.flatMap((eps) => {
    const [truth, reduced] = (['exact', 'taylor'] as const).map((shifts) =>
      TOLERANCES.reduce<Solution | undefined>(
        (found, tol) => found ?? attempt(model, { set: { eps }, tol, shifts }),
        undefined,
      ),
    );
    if (!truth) return [];
    const scales = truth.unknowns.map((name) => ({ name, size: sizeOf(truth.of(name)) }));
    const tried = new Map<string, Trial | undefined>();

    const trialOf = (request: SolveOptions, solution: Solution): Trial => {
      const [{ name, size, gap }] = scales
        .map((one) => ({ ...one, gap: nodalError(solution.of(one.name), truth.of(one.name)) }))
        .sort((p, q) => q.gap / q.size - p.gap / p.size);
      const worst = solution.of(name);
      const own = !solution.reducedEquation ? gap : reduced && nodalError(worst, reduced.of(name));
      const measuredRatio =
        own && own > LEAST_MEASURED * size ? (worst.measuredError ?? NaN) / own : undefined;
      const [{ warnings }, isBound] = [solution, worst.measuredErrorIsBound];
      return { request, error: gap / size, warnings, measuredRatio, isBound };
    };

    function trial(request: SolveOptions | undefined): Trial | undefined {
      if (!request || Number(request.n) > mostTried) return undefined;
      const key = JSON.stringify(request);
      if (!tried.has(key)) {
        const solution = attempt(model, request);
        tried.set(key, solution && trialOf(request, solution));
      }
      return tried.get(key);
    }

    return methodsFor(model).flatMap((method) =>
      sizes.flatMap((n) => {
        const first = trial({ ...method, n, set: { eps } });
        if (!first) return [];
        const [atAdvisedN, withAdvisedMethod] = adviceIn(first).map(trial);
        return [{ ...first, atAdvisedN, withAdvisedMethod }];
      }),
    );
  });
}
