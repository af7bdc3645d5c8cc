/** A study's options, checked and spread out, so that bad input is refused before any work. */
import { LayerfitError } from '../../../generator/errors.js';
import { nameOf, quoted, suggestion } from '../../../generator/language/input/names.js';
import { isRecord } from '../../../generator/language/input/record.js';
import { parameterValues, type Overrides } from '../../../generator/language/problem/parameters.js';
import type { Problem } from '../../../generator/language/problem/problem.js';
import { withFunctions } from '../../../generator/language/problem/parse.js';
import { secondOrderEquations } from '../../../generator/emit/specialise/scheme-scope.js';
import type { Scheme } from '../../../generator/derive/declaration/scheme.js';
import { modelOf, type OpenModel } from '../../model/model.js';
import { checkKeys, refuse } from '../../runtime/option-checks.js';
import { checkOptions, isAdaptive, type Shifts } from '../../model/options.js';
import { builtinScheme } from '../../model/builtin-schemes.js';
import { attempt, failed } from '../../numeric/attempt.js';
import { intervalsOf, meshesOf, type StudyMesh } from './meshes.js';
import { REFERENCES, type GeneralStudyOptions, type Values } from './options.js';
import { findPerturbation, type Perturbation } from './perturbation.js';
import { expandValues } from './ranges.js';
import { referencesOf, type References } from '../reference/reference.js';
import { remembering } from '../reference/remembering.js';

const MOST_CELLS = 50_000;

const KEYS = 'scheme n vary set mesh options shifts reference verdict onProgress'.split(' ');

/** A scheme on a mesh. */
export interface Method {
  /** Tells it from the other methods of the study. */
  readonly label: string;
  readonly scheme: Scheme;
  readonly mesh: StudyMesh;
  readonly shifts: Shifts;
  readonly options: Overrides;
}

/** One value for each varied parameter, as text. */
export type Choice = Readonly<Record<string, string>>;

export interface Plan {
  /** With the functions that were set. */
  readonly problem: Problem;
  /** Those functions, as they were given. */
  readonly functions: Overrides;
  readonly model: OpenModel;
  readonly references: References;
  readonly methods: readonly Method[];
  /** Increasing. */
  readonly n: readonly number[];
  readonly set: Overrides;
  readonly vary: ReadonlyMap<string, readonly string[]>;
  readonly perturbation?: Perturbation;
  readonly doubleMesh: boolean;
  /** True if there is a perturbation, and verdicts on it are wanted. */
  readonly judges: boolean;
}

/** Every way to choose a value for each parameter; the last changes fastest. */
export const choicesOf = (vary: Iterable<readonly [string, readonly string[]]>): Choice[] =>
  [...vary].reduce<Choice[]>(
    (choices, [name, values]) =>
      choices.flatMap((choice) => values.map((value) => ({ ...choice, [name]: value }))),
    [{}],
  );

function namedEntries<T>(key: string, given: Readonly<Record<string, T>> = {}): [string, T][] {
  if (!isRecord(given)) refuse(`${key} takes names and values, as in {eps: 1e-4}`);
  const entries = Object.entries(given).map(([name, value]): [string, T] => [nameOf(name), value]);
  if (new Map(entries).size < entries.length) refuse(`${key} names one parameter twice`);
  return entries;
}

function schemesOf({ scheme }: GeneralStudyOptions): Scheme[] {
  const given = [scheme]
    .flat()
    .flatMap((entry): (string | Scheme)[] =>
      typeof entry === 'string' ? entry.split(',').map((id) => id.trim()) : [entry],
    );
  if (given.length === 0 || given.some(isAdaptive))
    refuse('a study needs named schemes; the adaptive solver is what it measures them against');
  given.forEach((entry) => checkOptions({ scheme: entry }));
  const schemes = [
    ...new Set(given.map((entry) => (typeof entry === 'string' ? builtinScheme(entry) : entry))),
  ];
  const twin = schemes.find(({ name }, i) => schemes.findIndex((s) => s.name === name) < i);
  if (twin) refuse(`two of the schemes are called ${quoted(twin.name)}; give one another name`);
  return schemes;
}

function methodsOf(
  problem: Problem,
  given: GeneralStudyOptions,
  meshes: readonly StudyMesh[],
): Method[] {
  const schemes = schemesOf(given);
  const options = namedEntries('options', given.options);
  const known = schemes.flatMap((scheme) => scheme.options.map(({ name }) => name));
  for (const [name] of options.filter(([name]) => !known.includes(name)))
    refuse(`no scheme of this study has the option ${quoted(name)}${suggestion(name, known)}`);
  return schemes.flatMap((scheme) =>
    meshes.map((mesh) => {
      checkOptions({ scheme, shifts: given.shifts });
      const own = options.filter(([name]) => scheme.options.some((o) => o.name === name));
      return {
        label:
          meshes.length > 1 || mesh.option !== 'uniform'
            ? `${scheme.name} (${mesh.name} mesh)`
            : scheme.name,
        scheme,
        mesh,
        shifts: problem.shifts.length > 0 ? (given.shifts ?? scheme.shifts) : 'exact',
        options: Object.fromEntries(own),
      };
    }),
  );
}

function checkStudy(problem: Problem, given: GeneralStudyOptions): void {
  if (!isRecord(given)) refuse("a study needs options, such as { scheme: 'mixed-spline' }");
  checkKeys(given, KEYS);
  if (given.reference !== undefined && !REFERENCES.includes(given.reference))
    refuse(`reference is one of ${REFERENCES.join(', ')}`);
  const unsolved = problem.unknowns.find(({ exact }) => !exact);
  if (given.reference === 'exact' && unsolved)
    refuse(
      `the problem has no "exact" entry${problem.unknowns.length > 1 ? ` for ${unsolved.name}` : ''}; without a reference the adaptive solver gives one`,
    );
  if (given.onProgress !== undefined && typeof given.onProgress !== 'function')
    refuse('onProgress is a function');
}

/** Rows and verdicts hold numbers, and each function would need its own model and references. */
function valuesOf(problem: Problem, name: string, values: Values): string[] {
  if (withFunctions(problem, { [name]: 0 })[0] !== problem)
    refuse(
      `the function ${quoted(name)} cannot be varied: set it, or give it a parameter and vary that`,
    );
  return expandValues(values);
}

export function planStudy(stated: Problem, given: GeneralStudyOptions): Plan {
  checkStudy(stated, given);
  const entries = namedEntries('set', given.set);
  const [problem, set] = withFunctions(stated, Object.fromEntries(entries));
  const functions = Object.fromEntries(entries.filter(([name]) => !Object.hasOwn(set, name)));
  const meshes = meshesOf(given);
  const methods = methodsOf(problem, given, meshes);
  // What no scheme takes is refused before any reference is sought.
  secondOrderEquations(problem, methods[0].scheme.name);
  const n = intervalsOf(meshes, given.n);
  n.forEach((intervals) => checkOptions({ scheme: methods[0].scheme, n: intervals }));

  const vary = new Map(
    namedEntries('vary', given.vary).map(([name, values]) => [
      name,
      valuesOf(problem, name, values),
    ]),
  );
  for (const name of [...vary.keys()].filter((name) => Object.hasOwn(set, name)))
    refuse(`${quoted(name)} is both set and varied`);
  const cells = [methods, n, ...vary.values()].reduce((count, { length }) => count * length, 1);
  if (cells > MOST_CELLS)
    throw new LayerfitError('limit', `a study may have at most ${MOST_CELLS} cells, not ${cells}`);
  const sets = choicesOf(vary).map((choice) => ({ ...set, ...choice }));
  // Derived parameters may overflow at some values, which costs those cells alone.
  const outcomes = sets.map((values) => attempt(() => parameterValues(problem, values)));
  const fault = outcomes
    .filter(failed)
    .find(({ code }) => code !== 'invalid-problem' || outcomes.every(failed));
  if (fault) throw fault;

  const model = modelOf(problem, remembering);
  const swept = [...vary].filter(([, values]) => values.length > 1).map(([name]) => name);
  const perturbation = findPerturbation(
    problem,
    sets.filter((_, i) => !failed(outcomes[i])),
    swept,
  );
  return {
    problem,
    functions,
    model,
    references: referencesOf(problem, model, given.reference !== 'adaptive'),
    methods,
    n,
    set,
    vary,
    perturbation,
    judges: perturbation !== undefined && given.verdict !== false,
    doubleMesh: given.reference === 'double-mesh',
  };
}
