import { Command } from 'commander';
import type { Scheme } from '../../../generator/derive/declaration/scheme.js';
import { examples, formatFlag } from '../flags.js';
import { print } from '../output.js';

interface SchemesFlags {
  all?: boolean;
  format: 'table' | 'json';
}

function entryOf(scheme: Scheme): object {
  const { name, summary, source, order, uniformOrder, fittedTo, range, defect, shifts } = scheme;
  const options = scheme.options.map((option) => ({ name: option.name, about: option.about }));
  return { name, summary, source, order, uniformOrder, fittedTo, range, defect, shifts, options };
}

function table(schemes: readonly Scheme[]): string[] {
  const rows = [
    ['scheme', 'order', 'for all eps', 'fitted to', 'range of use'],
    ...schemes.map(({ name, order, uniformOrder, fittedTo, range, defect, summary }) => [
      name,
      `${order}`,
      `${uniformOrder ?? '-'}`,
      fittedTo ?? '-',
      defect === undefined ? (range ?? summary) : `defect: ${defect}`,
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

async function listSchemes({ all, format }: SchemesFlags): Promise<void> {
  const { builtinSchemes } = await import('../../model/builtin-schemes.js');
  const schemes = builtinSchemes().filter((scheme) => all || scheme.defect === undefined);
  await print(format === 'json' ? JSON.stringify(schemes.map(entryOf), null, 2) : table(schemes));
}

export const schemesCommand = (): Command =>
  examples(
    new Command('schemes')
      .summary('list the built-in schemes')
      .description('List the built-in schemes with their order, fitting and range of use.')
      .option('--all', "include those kept to reproduce a paper's slip")
      .addOption(formatFlag(['table', 'json']))
      .action(listSchemes),
    'layerfit schemes',
    'layerfit schemes --all --format json',
  );
