import { Command, Option } from 'commander';
import { withDocument } from '../../../generator/language/input/file.js';
import { parseProblem } from '../../../generator/language/problem/parse.js';
import type { Derivation } from '../../../generator/derive/declaration/derivation.js';
import type { Scheme } from '../../../generator/derive/declaration/scheme.js';
import { refuse } from '../../runtime/option-checks.js';
import { isAdaptive, type Mesh } from '../../model/options.js';
import {
  DEFAULT_DIGITS,
  DEFAULT_MESHES,
  FIGURES,
  FORMATS,
  REFERENCES,
  type FigureKind,
  type Format,
  type StudyOptions,
} from '../../study/plan/options.js';
import { assignmentsIn } from '../assignments.js';
import {
  examples,
  formatFlag,
  MESH_HELP,
  numberOf,
  plotFlag,
  problemFlags,
  repeated,
} from '../flags.js';
import type { ProblemFlags } from '../flags.js';
import { withMesh } from '../load-mesh.js';
import { loadDerivation, loadScheme } from '../load-scheme.js';
import { print, warn, writeWhole } from '../output.js';
import { withProgress } from '../progress.js';

interface StudyFlags
  extends Omit<ProblemFlags, 'mesh'>, Pick<StudyOptions, 'reference' | 'verdict'> {
  scheme: string[];
  n?: string[];
  vary?: Record<string, string[]>;
  mesh?: string[];
  format: Format;
  digits?: number;
  fragment?: boolean;
  plot?: string;
  figure?: FigureKind;
  report?: string;
}

const MOST_DIGITS = 16;

const listed = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((item) => item.trim()),
];

/** One flag may hold several names, as in `eps=1e-2,1e-4,delta=0,0.1`. */
function varied(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const lists = new Map(Object.entries(earlier));
  for (const [name, values] of assignmentsIn(text))
    lists.set(name, repeated(values, lists.get(name)));
  return Object.fromEntries(lists);
}

function digitsOf(text: string): number {
  const digits = numberOf(text, '--digits');
  if (Number.isInteger(digits) && digits >= 1 && digits <= MOST_DIGITS) return digits;
  refuse(`--digits takes a whole number from 1 to ${MOST_DIGITS}`);
}

/** The ending keeps a slip of the hand from replacing the problem's own file. */
const reportFile = (path: string): string =>
  /\.html?$/i.test(path) ? path : refuse('--report writes HTML, so its file must end in .html');

/** A report needs each derivation; tables need none for a built-in scheme. */
async function load({ scheme, report }: StudyFlags): Promise<[(Scheme | string)[], Derivation[]]> {
  const [schemes, derivations]: [(Scheme | string)[], Derivation[]] = [[], []];
  for (const id of new Set(scheme)) {
    if (isAdaptive(id)) schemes.push(id);
    else if (report === undefined) schemes.push(await loadScheme(id));
    else {
      const derivation = await loadDerivation(id);
      derivations.push(derivation);
      schemes.push(derivation.scheme);
    }
  }
  return [schemes, derivations];
}

async function loadMeshes(given: readonly string[]): Promise<Mesh[]> {
  const meshes: Mesh[] = [];
  for (const name of new Set(given)) await withMesh(name, (mesh) => mesh && meshes.push(mesh));
  return meshes;
}

async function studyProblem(input: unknown, flags: StudyFlags): Promise<void> {
  const { n, vary, set, option: options, shifts, reference, verdict, plot, figure, report } = flags;
  if (figure !== undefined && plot === undefined) refuse('--figure needs --plot FILE.svg');
  const problem = parseProblem(input);
  const [scheme, derivations] = await load(flags);
  const mesh = flags.mesh && (await loadMeshes(flags.mesh));
  const { planStudy } = await import('../../study/plan/plan.js');
  const { runStudy } = await import('../../study/run.js');
  const { formatStudy } = await import('../../study/formats/formats.js');
  const plan = planStudy(problem, {
    scheme,
    n,
    vary,
    set,
    mesh,
    options,
    shifts,
    reference,
    verdict,
  });
  const findings = withProgress((onProgress) => runStudy(plan, onProgress));
  // The figures come first, so that a file that cannot be written does not lose them.
  await print(formatStudy(findings, flags));
  findings.study.warnings.forEach(warn);
  if (plot !== undefined) {
    const { studyPlot } = await import('../../report/plot/index.js');
    writeWhole(plot, await studyPlot(findings, figure ?? FIGURES[0]));
  }
  if (report !== undefined) {
    const { reportOf } = await import('../../report/index.js');
    writeWhole(report, await reportOf(findings, derivations, flags.digits));
  }
}

export function studyCommand(): Command {
  const command = new Command('study')
    .summary('measure errors and orders of schemes')
    .description(
      'Run schemes on meshes at parameter values, and give their true errors, their orders, and whether they look uniform in the small parameter.',
    )
    .argument('<file>', 'the problem, in YAML or JSON; - reads standard input')
    .requiredOption('--scheme <a,b>', 'built-in schemes or scheme files', listed)
    .option(
      '--n <values>',
      `numbers of intervals, as in 16,32 or 8..512 (default: ${DEFAULT_MESHES})`,
      repeated,
    )
    .option(
      '--vary <name=values>',
      'as in eps=2^-4..2^-20 or delta=0,0.5*eps (repeatable)',
      varied,
    );
  problemFlags(command)
    .option('--mesh <a,b>', `meshes, each ${MESH_HELP}`, listed)
    .addOption(
      new Option(
        '--reference <kind>',
        'what to measure against; by default exact if the problem has it',
      ).choices(REFERENCES),
    )
    .option('--no-verdict', 'skip the verdicts on uniformity, and the solves that they take')
    .addOption(formatFlag(FORMATS))
    .option(
      '--digits <count>',
      `significant digits in tables (default: ${DEFAULT_DIGITS})`,
      digitsOf,
    )
    .option('--fragment', 'with --format latex: leave out the preamble, for \\input')
    .addOption(plotFlag('draw a figure'))
    .addOption(
      new Option('--figure <kind>', `what --plot draws; by default ${FIGURES[0]}`).choices(FIGURES),
    )
    .option(
      '--report <file.html>',
      'write problem, tables, figures and derivations as one page',
      reportFile,
    )
    .action((file: string, flags: StudyFlags) =>
      withDocument(file, (input) => studyProblem(input, flags)),
    );
  return examples(
    command,
    "layerfit study problem.yaml --scheme ilin --n 16..512 --vary 'eps=2^-4..2^-20' --format latex",
    'layerfit study problem.yaml --scheme upwind,ilin,my-scheme.yaml --vary eps=1e-1..1e-8 --report report.html',
  );
}
