/** The flags that commands share. */
import { Option, type Command } from 'commander';
import { LayerfitError } from '../../generator/errors.js';
import { evaluate } from '../../generator/language/expression/evaluate.js';
import { quoted } from '../../generator/language/input/names.js';
import { parseExpression } from '../../generator/language/reading/parse.js';
import { SHIFT_MODES, type SolveOptions } from '../model/options.js';
import { assignments } from './assignments.js';
import { warn } from './output.js';

export interface ProblemFlags extends Pick<SolveOptions, 'shifts'> {
  set?: Record<string, string>;
  option?: Record<string, string>;
}

/** A number, or an expression such as `2^-10` in the `known` names. */
export function numberOf(
  text: string,
  flag: string,
  known: Readonly<Record<string, number>> = {},
): number {
  let value: number;
  try {
    value = evaluate(
      parseExpression(text, {
        names: new Set(Object.keys(known)),
        foreign: true,
        doubt: (doubt) => warn(`${flag}: ${doubt}`),
      }),
      (name) => known[name],
    );
  } catch (error) {
    if (!(error instanceof LayerfitError)) throw error;
    const reason = `${flag} takes a number: ${error.reason}`;
    throw new LayerfitError('invalid-option', reason, error.place);
  }
  if (Number.isFinite(value)) return value;
  throw new LayerfitError('invalid-option', `${flag} takes a finite number, not ${quoted(text)}`);
}

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export const shiftsFlag = (): Option =>
  new Option('--shifts <how>', 'take shifted terms as written, or by Taylor expansion').choices(
    SHIFT_MODES,
  );

export const optionFlag = (): Option =>
  new Option('--option <name=value>', "set a scheme's option (repeatable)").argParser(assignments);

export const setFlag = (): Option =>
  new Option(
    '--set <name=value>',
    'change a parameter, or a function as in a(x)=1+x (repeatable)',
  ).argParser(assignments);

export const MESH_HELP =
  'uniform (the default), shishkin, bakhvalov, another built-in name, or a mesh file';

export const meshFlag = (): Option =>
  new Option('--mesh <name|file>', `a scheme's mesh: ${MESH_HELP}`);

export const problemFlags = (command: Command): Command =>
  command.addOption(setFlag()).addOption(optionFlag()).addOption(shiftsFlag());

export const plotFlag = (description: string): Option =>
  new Option('--plot <file.svg>', description).argParser((path) => {
    if (/\.svg$/i.test(path)) return path;
    throw new LayerfitError('invalid-option', '--plot writes SVG, so its file must end in .svg');
  });

/** The first of the formats is the default. */
export const formatFlag = (formats: readonly string[]): Option =>
  new Option('--format <format>', 'how to print the result').choices(formats).default(formats[0]);

export const examples = (command: Command, ...lines: string[]): Command =>
  command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`);
