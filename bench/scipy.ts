/** Runs SciPy on the same problems, where a Python has it. */
import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { evaluate } from '../generator/language/expression/evaluate.js';
import { div, neg, ZERO, type Expr } from '../generator/language/expression/expr.js';
import { substitute } from '../generator/language/expression/traverse.js';
import { printCode, printSteps } from '../generator/optimise/print-code.js';
import { buildProgram } from '../generator/optimise/program.js';
import { coefficientOf } from '../generator/language/problem/linear-form.js';
import {
  parameterCode,
  parameterLookup,
  parameterValues,
} from '../generator/language/problem/parameters.js';
import { parseProblem } from '../generator/language/problem/parse.js';
import { unknownSymbol, X, type Problem } from '../generator/language/problem/problem.js';
import type { Case, Run } from './cases.js';

export interface SciPy {
  readonly version: string;
  solveBvp(requests: readonly (readonly [Case, tol: number])[]): Run[];
  dgtsvSeconds(size: number): number;
}

const SCRIPT = fileURLToPath(new URL('scipy_peer.py', import.meta.url));
const [VALUE, SLOPE, CURVATURE] = [0, 1, 2].map((order) => unknownSymbol(order));
const NAMES = new Map([
  [X, 'x'],
  [VALUE, 'y'],
  [SLOPE, 'slope'],
]);

/** The body of a Python function. Printed code is Python too, given a `Math` and no `const`. */
function pythonBody(problem: Problem, expressions: readonly Expr[]): string {
  const nameOf = (symbol: string): string => NAMES.get(symbol) ?? parameterCode(problem, symbol);
  const program = buildProgram(expressions, { levelOf: () => 0, level: 0 });
  const steps = printSteps(program, 0, nameOf).map((step) => step.replace(/^const /, ''));
  return `${steps.join(' ')} return [${program.outputs.map((e) => printCode(e, nameOf)).join()}]`;
}

/** A case as y'' = g(x, y, y') with its analytic Jacobian. Each has y given at both ends. */
function peerCase({ problem: input, set, x }: Case, tol: number): object {
  const problem = parseProblem(input);
  const { equations, unknowns, domain } = problem;
  const [{ residual }] = equations;
  const rest = substitute(residual, new Map([[CURVATURE, ZERO]]));
  const curvature = neg(div(rest, coefficientOf(residual, CURVATURE)));
  const parameters = parameterValues(problem, set);
  const lookup = parameterLookup(problem, parameters);
  const ends = domain.map((end) => evaluate(end, lookup));
  const endValues = [0, 1].map((side) => {
    const history = unknowns[0].history[side];
    if (!history) throw new Error('the SciPy peer takes the value of y at each end');
    return evaluate(history, (name) => (name === X ? ends[side] : lookup(name)));
  });
  const jacobian = [VALUE, SLOPE].map((name) => coefficientOf(curvature, name));
  return {
    curvature: pythonBody(problem, [curvature]),
    jacobian: pythonBody(problem, jacobian),
    parameters: [...parameters],
    ends,
    endValues,
    points: x,
    tol,
  };
}

function ask<Answer>(python: string, request: object): Answer {
  const { status, stdout, stderr } = spawnSync(python, [SCRIPT], {
    input: JSON.stringify(request),
    encoding: 'utf8',
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' },
  });
  if (status !== 0) throw new Error(`${SCRIPT} failed:\n${stderr}`);
  return JSON.parse(stdout) as Answer;
}

/** The Python named by PYTHON, or else the first on the path that has SciPy. */
export function findSciPy(): SciPy | undefined {
  const { PYTHON, PATH = '' } = process.env;
  const onPath = PATH.split(delimiter).flatMap((folder) =>
    ['python3', 'python'].map((name) => join(folder, name)),
  );
  for (const python of PYTHON ? [PYTHON] : onPath) {
    const probe = spawnSync(python, ['-c', 'import scipy; print(scipy.__version__)']);
    if (probe.status !== 0) continue;
    return {
      version: String(probe.stdout).trim(),
      solveBvp: (requests) => ask(python, { cases: requests.map((each) => peerCase(...each)) }),
      dgtsvSeconds: (size) => ask(python, { size }),
    };
  }
  return undefined;
}
