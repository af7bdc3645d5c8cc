/** The adaptive solver, on a kernel whose equations, conditions, histories and integrands keep their digits. */
import { LayerfitError } from '../../generator/errors.js';
import type { Formula } from '../../generator/language/digits/formula.js';
import type {
  AdaptiveKernel,
  Binding,
  Condition,
  Enclosure,
  ExactSampler,
  Formulas,
  Program,
  SplitFunction,
  Term,
  Watched,
} from '../numeric/adaptive/problem/kernel.js';
import { adaptiveSolver, type AdaptiveSolver } from '../numeric/adaptive/solve.js';
import { Budget, exactValues, repairOf, type Setting, type Shape } from './repair.js';

const NO_STATE = new Float64Array(0);

/** One equation, with a coefficient for each of its inputs. */
const tangentShape = (name: string, inputs: number, readsState: boolean): Shape => ({
  name,
  roles: [
    ...Array.from({ length: inputs }, (_, input) => ({ equation: 0, input })),
    { equation: 0 },
  ],
  inputs,
  readsState,
});

function carefulHistory(
  history: SplitFunction,
  watched: Watched | null,
  setting: Setting,
): SplitFunction {
  const repair = watched && repairOf(watched, tangentShape('a history', 0, false), setting);
  if (!repair) return history;
  const [out, offsets] = [new Float64Array(1), new Float64Array(1)];
  return (base, offset) => {
    out[0] = history(base, (offsets[0] = offset));
    repair(out, 1, base, offsets, NO_STATE);
    return out[0];
  };
}

function carefulCondition(
  condition: Condition,
  watched: Watched | null,
  isLinear: boolean,
  setting: Setting,
): Condition {
  const { readings, tangent } = condition;
  const repair =
    watched && repairOf(watched, tangentShape('a condition', readings.length, !isLinear), setting);
  if (!repair) return condition;
  return {
    readings,
    tangent(values) {
      const out = Float64Array.from(tangent(values));
      repair(out, 1, setting.from, Float64Array.of(0), Float64Array.from(values));
      return [...out];
    },
  };
}

function carefulTerm(term: Term, watched: Watched | null, setting: Setting): Term {
  const { integral } = term;
  if (!integral || !watched) return term;
  const reads = integral.reads.length;
  // After the state come the two parts of x, and s - x.
  const shape = { ...tangentShape('an integrand', reads, !integral.isLinear), inputs: reads + 3 };
  const repair = repairOf(watched, shape, setting);
  if (!repair) return term;
  let inputs = NO_STATE;
  const sample: typeof integral.sample = (
    out,
    count,
    base,
    offsets,
    state,
    xBase,
    xOffset,
    gaps,
  ) => {
    integral.sample(out, count, base, offsets, state, xBase, xOffset, gaps);
    if (inputs.length < shape.inputs * count) inputs = new Float64Array(shape.inputs * count);
    const at = reads * count;
    for (let i = 0; i < at && !integral.isLinear; i++) inputs[i] = state[i];
    for (let i = 0; i < count; i++) {
      inputs[at + i] = xBase;
      inputs[at + count + i] = xOffset;
      inputs[at + 2 * count + i] = gaps[i];
    }
    repair(out, count, base, offsets, inputs);
    return out;
  };
  return { ...term, integral: { ...integral, sample } };
}

function equationShape({ structure, linear }: AdaptiveKernel, terms: readonly Term[]): Shape {
  const coefficients = structure.entries.map(({ equation, term: input }) => {
    const { unknown, order, by } = terms[input];
    return { equation, input, order: unknown === equation && by === 0 ? order : undefined };
  });
  return {
    name: 'the equation',
    roles: [...coefficients, ...structure.orders.map((_, equation) => ({ equation }))],
    inputs: terms.length,
    readsState: !linear,
  };
}

function carefulBinding(
  kernel: AdaptiveKernel,
  { equations, conditions, histories, terms, ends }: Formulas,
  parameters: Float64Array,
  budget: Budget,
): Binding {
  const binding = kernel.bind(parameters);
  const { from, to, sample } = binding;
  // A layer such as cosh(x/w)/cosh(0.3/w) must meet the mesh's end, which is not 0.3 but a double.
  let slips: number[] | undefined;
  const slipAt = (x: number): number => {
    slips ??= [from, to].map((end, side) => -exactSampler(ends)(parameters, end, 0)[side] || 0);
    return slips[0] + (slips[1] - slips[0]) * Math.min(Math.max((x - from) / (to - from), 0), 1);
  };
  const setting = { parameters, from, to, budget, slipAt };
  const repair = equations && repairOf(equations, equationShape(kernel, binding.terms), setting);
  const [before, after] = [binding.before, binding.after].map((all, side) =>
    all.map((own, j) =>
      own.map((one, order) => carefulHistory(one, histories[side][j][order], setting)),
    ),
  );
  return {
    ...binding,
    before,
    after,
    terms: binding.terms.map((term, k) => carefulTerm(term, terms[k], setting)),
    conditions: binding.conditions.map((one, c) =>
      carefulCondition(one, conditions[c], kernel.linear, setting),
    ),
    sample: repair
      ? (out, count, base, offsets, state) => {
          sample(out, count, base, offsets, state);
          repair(out, count, base, offsets, state);
          return out;
        }
      : sample,
  };
}

const exactSampler =
  (formula: Formula): ExactSampler =>
  (parameters, base, offset, state = []) => {
    const inputs = Float64Array.from([...parameters, ...state]);
    const point = { base, offset, inputs, parameters: parameters.length };
    return exactValues(formula, point).exact([...formula.outputs.keys()]);
  };

export function carefulSolver(
  given: AdaptiveKernel,
  enclose: (program: Program) => Enclosure,
): AdaptiveSolver {
  const { formulas, edges } = given;
  const exact = edges && { places: exactSampler(edges.places), fields: exactSampler(edges.fields) };
  if (!formulas) return adaptiveSolver({ ...given, exact }, enclose);
  let budget: Budget;
  const solve = adaptiveSolver(
    { ...given, exact, bind: (parameters) => carefulBinding(given, formulas, parameters, budget) },
    enclose,
  );
  return (parameters, request) => {
    const own = (budget = new Budget(request.tol));
    try {
      return solve(parameters, request);
    } catch (error) {
      // An iteration takes a sample that fails for a bad step, and goes on to blame something else.
      throw (error instanceof LayerfitError && own.failure) || error;
    }
  };
}
