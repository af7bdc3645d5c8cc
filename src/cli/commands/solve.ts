import { Command } from 'commander';
import { withDocument } from '../../../generator/language/input/file.js';
import { parseProblem } from '../../../generator/language/problem/parse.js';
import { DEFAULT_INTERVALS, DEFAULT_TOLERANCE, isAdaptive } from '../../model/options.js';
import { withSet } from '../../model/variants.js';
import {
  examples,
  formatFlag,
  meshFlag,
  numberOf,
  plotFlag,
  problemFlags,
  repeated,
} from '../flags.js';
import type { ProblemFlags } from '../flags.js';
import { guessOf } from '../guesses.js';
import { withMesh } from '../load-mesh.js';
import { loadScheme } from '../load-scheme.js';
import { note, print, warn, writeWhole } from '../output.js';
import { pointsOf } from '../points.js';
import { columnsOf, SOLUTION_FORMATS } from '../solution-formats.js';
import { summaryOf } from '../summary.js';

interface SolveFlags extends ProblemFlags {
  scheme?: string;
  n?: number;
  mesh?: string;
  tol?: number;
  guess?: string[];
  at?: string[];
  slope?: boolean;
  format: keyof typeof SOLUTION_FORMATS;
  plot?: string;
  verbose?: boolean;
}

async function solveProblem(input: unknown, flags: SolveFlags): Promise<void> {
  const { n, tol, option: options, shifts, plot } = flags;
  const [problem, set] = withSet(parseProblem(input), flags.set);
  const guess = flags.guess && guessOf(flags.guess, problem.unknowns[0].name);
  const scheme = isAdaptive(flags.scheme) ? undefined : await loadScheme(flags.scheme);
  const { modelOf } = await import('../../model/model.js');
  const solution = await withMesh(flags.mesh, (mesh) =>
    modelOf(problem).solve({ scheme, n, tol, set, options, shifts, mesh, guess }),
  );
  const points = flags.at && pointsOf(flags.at, solution.parameters);
  const columns = columnsOf(solution, points, flags.slope);
  if (plot !== undefined) {
    const { solutionPlot } = await import('../../report/plot/index.js');
    writeWhole(plot, await solutionPlot(solution, problem));
  }
  if (flags.verbose) summaryOf(solution, problem).forEach(note);
  solution.warnings.forEach(warn);
  await print(SOLUTION_FORMATS[flags.format](columns, solution, problem));
}

export function solveCommand(): Command {
  const command = new Command('solve')
    .summary('solve a problem')
    .description(
      'Solve a problem: to a tolerance by default, or with a named scheme on n intervals.',
    )
    .argument('<file>', 'the problem, in YAML or JSON; - reads standard input')
    .option(
      '--tol <tol>',
      `largest error, relative to each unknown's largest size (default: ${DEFAULT_TOLERANCE})`,
      (text) => numberOf(text, '--tol'),
    )
    .option('--scheme <id|file>', 'a built-in scheme, or a scheme file (default: adaptive)')
    .option('--n <n>', `a scheme's number of intervals (default: ${DEFAULT_INTERVALS})`, (text) =>
      numberOf(text, '--n'),
    );
  problemFlags(command)
    .addOption(meshFlag())
    .option(
      '--guess <expression>',
      'where the iteration for a nonlinear problem starts; u=x names an unknown (repeatable)',
      repeated,
    )
    .option(
      '--at <points>',
      'give the solution at these points, as in eps,0.5 or 0..1:0.1, not on the mesh',
      repeated,
    )
    .option('--slope', 'give the slope of each unknown too')
    .addOption(formatFlag(Object.keys(SOLUTION_FORMATS)))
    .addOption(plotFlag('draw each unknown and its layers'))
    .option('--verbose', 'show the problem as it was understood on stderr, in any format')
    .action((file: string, flags: SolveFlags) =>
      withDocument(file, (input) => solveProblem(input, flags)),
    );
  return examples(
    command,
    'layerfit solve problem.yaml --set eps=1e-9 --at eps,0.5',
    "layerfit solve problem.yaml --set 'a(x)=1+x^2' --at 0..1:0.1",
    'layerfit solve problem.yaml --scheme ilin --n 64 --format csv',
  );
}
