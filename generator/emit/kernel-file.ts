/** One scheme's kernel: a module that imports nothing. */
import { expressionsOf } from '../derive/declaration/parts.js';
import { LayerfitError } from '../errors.js';
import { OWN_FUNCTIONS } from '../language/digits/erf.js';
import { printText } from '../language/expression/print-text.js';
import { nodesOf } from '../language/expression/traverse.js';
import { mainFormulas, type Derivation } from '../derive/declaration/derivation.js';
import type { Row } from '../derive/declaration/scheme.js';
import { branchingSource } from '../optimise/branching.js';
import { describeCount } from '../optimise/program.js';
import { functionText } from './function-text.js';
import { factorFunction, memberOf, rowFunction } from './row-functions.js';
import { literal, render } from './templates.js';

interface Member {
  readonly name: string;
  readonly type: string;
  readonly about: string;
}

const COMMENT_WIDTH = 92;

/** Breaks a formula before a sign, and indents the rest. */
function wrapped(text: string): string[] {
  const lines = [''];
  for (const piece of text.split(/(?= [-+] )/)) {
    const last = lines[lines.length - 1];
    if (last && last.length + piece.length > COMMENT_WIDTH) lines.push(`   ${piece}`);
    else lines[lines.length - 1] += piece;
  }
  return lines;
}

function membersOf(rows: readonly Row[]): Member[] {
  const samples = rows.flatMap((row) => row.samples);
  const plain = (['a', 'b', 'f'] as const).map((coefficient) => ({ coefficient, derivative: 0 }));
  const functions = [...plain, ...samples].map((sample): [string, Member] => {
    const { coefficient, derivative } = sample;
    const about = derivative ? coefficient + "'".repeat(derivative) : '';
    return [memberOf(sample), { name: memberOf(sample), type: '(x: number) => number', about }];
  });
  const ends = Object.entries({ left: 'from', right: 'to' })
    .filter(([end]) => samples.some(({ at }) => at === end))
    .map(([end, name]) => ({ name, type: 'number', about: `The ${end} end of the domain.` }));
  return [...new Map(functions).values(), ...ends];
}

/** `command` remakes the file. */
export function kernelFile(derivation: Derivation, command: string): string {
  const { scheme, cost } = derivation;
  const { name, summary, order, uniformOrder, defect, driver, without, row, unequalRow } = scheme;
  const { extrapolate, warnings } = scheme;
  const rows = [row, unequalRow].flatMap((one) => one ?? []);
  const coefficients = membersOf(rows);
  const info = literal({
    ...{
      name,
      summary,
      order,
      uniformOrder,
      defect,
      driver,
      without,
      extrapolate,
      warnings,
    },
    options: scheme.options.map((option) => option.name),
    needs: coefficients.map((member) => member.name).filter((member) => member.startsWith('d')),
  });
  const head = { name, order, command, info };
  if (!row || !cost) {
    const tableau = scheme.collocation;
    return render('collocation-kernel', {
      ...head,
      count: tableau?.nodes.length,
      tableau: literal(tableau),
    });
  }
  for (const e of nodesOf(...rows.flatMap(expressionsOf)))
    if (e.kind === 'call' && Object.hasOwn(OWN_FUNCTIONS, e.name))
      throw new LayerfitError(
        'unsupported',
        `a kernel file cannot hold ${e.name}, which ${name} uses`,
      );
  const { fittingFactor } = scheme;
  const exported = {
    rowAt: rowFunction(scheme, row, false),
    ...(unequalRow && { unequalRowAt: rowFunction(scheme, unequalRow, true) }),
    ...(fittingFactor && { fittingFactor: factorFunction(scheme, fittingFactor.value) }),
  };
  const helpers = { ...row.functions, ...unequalRow?.functions, ...fittingFactor?.functions };
  return render('row-kernel', {
    ...head,
    formulas: mainFormulas(derivation).flatMap(({ left, right }) =>
      wrapped(`${printText(left)} = ${printText(right)}`),
    ),
    cost: describeCount(cost),
    coefficients,
    options: scheme.options.filter((option) => option.default).map((option) => option.name),
    functions: [
      ...Object.entries(exported).map(([key, source]) => functionText(key, source, true)),
      ...Object.entries(helpers).map(([key, form]) => functionText(key, branchingSource(form))),
    ],
  });
}
