/**
 * `generate --problem`: a typed module that solves one problem and needs nothing installed. Its
 * kernels are the source that `compile` runs in memory, and its solvers are copies of the package's.
 */
import { finishFiles } from '../../generator/emit/format-and-check.js';
import { functionText } from '../../generator/emit/function-text.js';
import { MARK, type Files } from '../../generator/emit/generated-mark.js';
import { literal, render } from '../../generator/emit/templates.js';
import { problemCheck } from '../../generator/language/problem/checks/check.js';
import { readingWarnings } from '../../generator/language/problem/checks/doubts.js';
import { unreadHistories } from '../../generator/language/problem/checks/histories.js';
import { parameterValues } from '../../generator/language/problem/parameters.js';
import { printEquations, printInProblem } from '../../generator/language/problem/print.js';
import { isInfinite, type Problem } from '../../generator/language/problem/problem.js';
import { taylorReduced } from '../../generator/language/problem/taylor.js';
import type { Scheme } from '../../generator/derive/declaration/scheme.js';
import { adaptiveSource } from '../../generator/emit/specialise/adaptive/kernel.js';
import { frameFormulas, frameFunctions } from '../../generator/emit/specialise/frame-source.js';
import { formsOf } from '../../generator/emit/specialise/adaptive/steep-fluxes.js';
import { schemeKernels } from '../../generator/emit/specialise/scheme-kernel.js';
import type { KernelSource } from '../../generator/optimise/source.js';
import { meshName } from '../numeric/fixed-mesh/mesh/rule.js';
import { DEFAULT_TOLERANCE, intervalsOn } from '../runtime/option-checks.js';
import { checkOptions, type GeneralSolveOptions } from '../model/options.js';
import { outlineOf } from '../model/outline.js';
import { withSet } from '../model/variants.js';
import { problemLines } from './heading.js';
import { importsOf } from './imports.js';
import { emittedMesh } from './mesh.js';
import { withDefaults, withStartsAsParameters } from './parameters.js';
import { RUNTIME_FOLDER } from './runtime.js';

/** What is fixed when the module is made. `name` is its file's, without the extension. */
export type StandaloneOptions = { readonly name: string } & Pick<
  GeneralSolveOptions,
  'shifts' | 'mesh' | 'options' | 'set'
>;

/** Sets the functions of the equation as written apart from those of its Taylor reduction. */
const AS_WRITTEN = 'AsWritten';

/** The kernel as an object of its data and its functions; a row's helpers are no members. */
function objectText(
  { functions, data = {} }: KernelSource,
  helpers: readonly string[] = [],
  suffix = '',
): string {
  const members = [
    ...Object.entries(data).map(
      ([key, value]) => `${key}: ${value === undefined ? value : literal(value)}`,
    ),
    ...Object.keys(functions)
      .filter((name) => !helpers.includes(name))
      .map((name) => (suffix ? `${name}: ${name}${suffix}` : name)),
  ];
  return `{ ${members.join(', ')} }`;
}

function commandOf(
  scheme: Scheme | undefined,
  { shifts, mesh, options = {}, set = {} }: StandaloneOptions,
): string {
  const flags = [
    ...Object.entries({ shifts, mesh: typeof mesh === 'object' ? 'FILE' : mesh }).flatMap(
      ([flag, value]) => (value ? [`--${flag} ${value}`] : []),
    ),
    ...Object.entries({ option: options, set }).flatMap(([flag, entries]) =>
      Object.entries(entries).map((entry) => `--${flag} ${literal(entry.join('='))}`),
    ),
  ];
  return [
    'layerfit generate',
    ...(scheme ? [scheme.name] : []),
    '--problem FILE --out DIR',
    ...flags,
  ].join(' ');
}

/** The module, not yet formatted, and the files that it needs. */
export function standaloneSources(
  given: Problem,
  scheme: Scheme | undefined,
  request: StandaloneOptions,
): [module: Files, runtime: Files] {
  const { name, mesh, options, shifts = scheme?.shifts ?? 'exact' } = request;
  checkOptions({ scheme, mesh, options, shifts });
  const stated = withDefaults(...withSet(given, request.set));
  const problem = withStartsAsParameters(stated);
  const solved = shifts === 'taylor' ? taylorReduced(problem) : problem;
  const values = parameterValues(problem);
  const emitted = emittedMesh(mesh, problemCheck(solved)(values, !scheme));

  const outline = {
    ...outlineOf(problem, solved, scheme),
    parameters: [...stated.parameters.keys()],
  };
  const keys = ['set', scheme ? 'n' : 'tol', ...(problem.linear ? [] : ['guess'])];
  const frame = {
    functions: frameFunctions(solved),
    data: {
      ...outline,
      ...frameFormulas(solved),
      keys,
      isInfinite: problem.domain.map(isInfinite),
      warnings: [
        ...unreadHistories(solved, values),
        ...readingWarnings(...withSet(given, request.set)),
      ],
    },
  };
  const rows = scheme && schemeKernels(solved, scheme)(emitted.rule, options ?? {});
  const adaptive = adaptiveSource(formsOf(solved)(values)[0]);
  const written = solved === problem ? undefined : adaptiveSource(formsOf(problem)(values)[0]);
  const functions = [emitted, rows, adaptive, frame].flatMap((source) =>
    Object.entries(source?.functions ?? {}),
  );
  for (const [key, source] of Object.entries(written?.functions ?? {}))
    functions.push([key + AS_WRITTEN, source]);
  const helpers = Object.keys({ ...scheme?.row?.functions, ...scheme?.unequalRow?.functions });
  const uses = {
    scheme: rows !== undefined,
    reduction: written !== undefined,
    guess: !problem.linear,
  };
  const imports = importsOf(
    functions.map(([, source]) => source),
    uses,
  );

  const module = render('standalone', {
    mark: MARK,
    command: commandOf(scheme, request),
    method: scheme
      ? `the scheme ${scheme.name} on a ${meshName(emitted.rule)} mesh`
      : 'the adaptive solver',
    problem: problemLines(stated),
    reduced: solved !== problem && printEquations(solved),
    runtime: RUNTIME_FOLDER,
    imports: imports.statements,
    parameters: [...problem.parameters.values()].map((e, k) => ({
      key: literal([...outline.parameters, ...outline.found][k]),
      isFound: k >= outline.parameters.length,
      definition: printInProblem(problem, e),
    })),
    defaultIntervals: intervalsOn(emitted.rule, undefined),
    mesh: emitted.text,
    defaultTolerance: DEFAULT_TOLERANCE,
    nonlinear: !problem.linear,
    functions: functions.map(([key, source]) => functionText(key, source)),
    frame: objectText(frame),
    scheme: rows && objectText(rows, helpers),
    adaptive: objectText(adaptive),
    written: written && objectText(written, [], AS_WRITTEN),
  });
  const runtime = [...imports.files].map(
    ([path, text]) => [`${RUNTIME_FOLDER}/${path}`, text] as const,
  );
  return [new Map([[`${name}.ts`, module]]), new Map(runtime)];
}

export const standaloneFiles = async (
  ...request: Parameters<typeof standaloneSources>
): Promise<Map<string, string>> => finishFiles(...standaloneSources(...request));
