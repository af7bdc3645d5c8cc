/** A plan to its findings: lines of cells, gathered into the panels that become tables. */

import { parseProblem } from '../../generator/language/problem/parse.js';
import type {
  GeneralProblemInput,
  ProblemInput,
} from '../../generator/language/problem/problem.js';
import { measuredBy, measureLine, measurementsOf, type Line } from './table-line.js';
import { worstOf } from './measure.js';
import { choicesOf, planStudy, type Choice, type Method, type Plan } from './plan/plan.js';
import { takes } from './plan/meshes.js';
import type { GeneralStudyOptions, StudyOptions } from './plan/options.js';
import type { Study, Uniformity } from './result.js';
import { scan } from './parameter-scan.js';
import { verdictOf } from './verdict.js';
import { studyWarnings } from './warnings.js';

/** The lines of one method that differ in one parameter alone. */
export interface Panel {
  readonly method: Method;
  /** The parameter that runs down the table, if any is varied. */
  readonly down?: string;
  /** The values of the other varied parameters. */
  readonly at: Choice;
  readonly lines: readonly Line[];
  readonly uniformity?: Uniformity;
}

export interface Findings {
  readonly plan: Plan;
  readonly panels: readonly Panel[];
  readonly study: Study;
}

function uniformityOf(
  plan: Plan,
  { method, at, lines }: Panel,
  advance: (share: number) => void,
): Uniformity | undefined {
  const { perturbation, n } = plan;
  if (!perturbation) return undefined;
  const worst = n.map((_, k) => ({
    figure: worstOf(lines.map(({ cells }) => cells[k].figure)),
    truth: worstOf(lines.map(({ cells }) => cells[k].truth)),
  }));
  const partial = n.map(
    (count, k) => takes(method.mesh, count) && lines.some(({ cells }) => !cells[k].figure),
  );
  const maxima = measurementsOf(plan, worst).map((maximum, k) => ({
    ...maximum,
    order: partial[k] || partial[k + 1] ? null : maximum.order,
    partial: partial[k],
  }));
  const found = {
    scheme: method.scheme.name,
    mesh: method.mesh.name,
    parameter: perturbation.name,
    at,
    maxima,
  };
  if (!plan.judges || method.mesh.nodes) return found;
  if (lines.every(({ cells }) => cells.every(({ failure }) => failure))) return found;
  const evidence = scan(
    plan,
    method,
    perturbation,
    lines.map(({ set }) => set),
    advance,
  );
  const goesFiner = n[n.length - 1] > Math.max(...evidence.n);
  const finer = worst.flatMap(({ truth }, k) =>
    goesFiner && truth && k >= n.length - 2 ? { ...truth, n: n[k] } : [],
  );
  return { ...found, verdict: verdictOf(method.label, perturbation, evidence, finer) };
}

/** A verdict is about as much work as this many cells. */
const CELLS_PER_VERDICT = 100;

export function runStudy(plan: Plan, onProgress?: StudyOptions['onProgress']): Findings {
  const { methods, vary, perturbation, references, judges } = plan;
  const longest = [...vary].sort(([, p], [, q]) => q.length - p.length).at(0);
  const down = perturbation?.name ?? longest?.[0];
  const others = choicesOf([...vary].filter(([name]) => name !== down));
  const choices = choicesOf(vary);
  const total =
    methods.length *
    (choices.length * plan.n.length + Number(judges) * others.length * CELLS_PER_VERDICT);
  let done = 0;
  const step = (work = 1): void => onProgress?.((done += work), total);

  choices.forEach((choice) => references.requireSoundExact({ ...plan.set, ...choice }));
  const lines = methods.flatMap((method) =>
    choices.map((choice) => measureLine(plan, method, choice, step)),
  );
  const failures = lines.flatMap(({ method, cells }) =>
    cells.filter((_, k) => takes(method.mesh, plan.n[k])).map(({ failure }) => failure),
  );
  if (failures.every(Boolean)) throw failures[0];

  const panels = methods.flatMap((method) =>
    others.map((at) => {
      const belongs = (line: Line): boolean =>
        line.method === method &&
        Object.entries(at).every(([name, value]) => line.choice[name] === value);
      const panel = { method, down, at, lines: lines.filter(belongs) };
      const end = done + CELLS_PER_VERDICT;
      const uniformity = uniformityOf(plan, panel, (share) => step(share * CELLS_PER_VERDICT));
      if (judges) onProgress?.((done = end), total);
      return { ...panel, uniformity };
    }),
  );
  const study: Study = {
    equation: plan.model.equation,
    measure: plan.doubleMesh ? 'double-mesh' : 'max-error',
    rows: lines.flatMap(({ method, rows }) => measuredBy(method, rows)),
    uniformity: panels.flatMap(({ method, uniformity }) =>
      uniformity ? { ...uniformity, maxima: measuredBy(method, uniformity.maxima) } : [],
    ),
    warnings: studyWarnings(plan, lines),
  };
  return { plan, panels, study };
}

/** Measures schemes on meshes at parameter values: errors, orders, and whether they are uniform. */
export function study(problem: GeneralProblemInput, options: GeneralStudyOptions): Study;
export function study(problem: ProblemInput, options: StudyOptions): Study;
export function study(problem: GeneralProblemInput, options: GeneralStudyOptions): Study {
  return runStudy(planStudy(parseProblem(problem), options), options.onProgress).study;
}
