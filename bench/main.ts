/** `npm run bench`: measures the built package, and with --write refreshes docs/performance.md. */
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Argument, program } from 'commander';
import { adaptiveSection } from './adaptive.js';
import { nonlocalSection } from './nonlocal.js';
import { commandSection, memorySection } from './processes.js';
import { findSciPy } from './scipy.js';
import type { Results, Section, Setting } from './section.js';
import { systemsSection } from './systems.js';
import { figure, markdown, withTable, type Table } from './table.js';
import { threePointSection } from './three-point.js';
import { measureUnit } from './timing.js';
import { workPrecisionSection } from './work-precision.js';

const SECTIONS: Readonly<Record<string, Section>> = {
  adaptive: adaptiveSection,
  'three-point': threePointSection,
  memory: memorySection,
  command: commandSection,
  // Last, since a child process starts its peak of memory from this one's, which these raise.
  systems: systemsSection,
  nonlocal: nonlocalSection,
};

interface Flags {
  readonly write?: boolean;
  readonly verbose?: boolean;
  readonly scipy: boolean;
}

function machineTable({ unit, scipy }: Setting): Table {
  const processors = cpus();
  const rows = [
    ['Processor', 'System', 'Node', 'SciPy', 'U'],
    [
      `${processors[0]?.model.trim()}, ${processors.length} cores`,
      `${process.platform} ${process.arch}`,
      process.versions.node,
      scipy?.version ?? 'not run',
      `${figure(1e9 * unit)} ns`,
    ],
  ];
  return { id: 'machine', title: 'Machine', rows };
}

function update(relative: string, change: (path: string) => string): void {
  const path = fileURLToPath(new URL(`../${relative}`, import.meta.url));
  writeFileSync(`${path}.new`, change(path));
  renameSync(`${path}.new`, path);
  console.error(`wrote ${relative}`);
}

async function bench(chosen: string[], flags: Flags): Promise<void> {
  const { write, verbose = false } = flags;
  if (write && (chosen.length > 0 || verbose))
    program.error('--write takes no sections and no --verbose: the page holds one whole run');
  const scipy = flags.scipy ? findSciPy() : undefined;
  const setting = { unit: measureUnit(), scipy, verbose };
  const sections = Object.entries(SECTIONS).filter(
    ([name]) => chosen.length === 0 || chosen.includes(name),
  );
  if (write) sections.push(['work-precision', workPrecisionSection]);
  const results: Results[] = [];
  for (const [name, section] of sections) {
    console.error(`measuring: ${name}`);
    results.push(await section(setting));
  }
  const targets = results.flatMap((result) => result.targets ?? []);
  const tables = [
    machineTable(setting),
    ...results.flatMap((result) => result.tables ?? []),
    {
      id: 'targets',
      title: 'Targets',
      rows: [['Work', 'Measured', 'Target', 'Ratio'], ...targets],
    },
  ];
  for (const table of tables) console.log(`\n${table.title}\n\n${markdown(table)}`);
  if (!write) return;
  update('docs/performance.md', (path) => tables.reduce(withTable, readFileSync(path, 'utf8')));
  for (const { plot } of results) if (plot) update('docs/images/work-precision.svg', () => plot);
}

await program
  .name('npm run bench --')
  .addArgument(new Argument('[section...]', 'default: all').choices(Object.keys(SECTIONS)))
  .option('--write', 'also draw the work-precision plot, and put the figures into docs/')
  .option('--verbose', 'list every case')
  .option('--no-scipy', 'leave SciPy out; otherwise PYTHON may name the interpreter')
  .action(bench)
  .parseAsync();
