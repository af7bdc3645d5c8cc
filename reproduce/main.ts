import { Argument, Command } from 'commander';
import { isExpected } from './agreement.js';
import { figuresOf } from './figures.js';
import { readPapers } from './papers.js';
import { paperReport, summary } from './report.js';

const papers = readPapers();

function reproduce(names: string[], flags: { summary?: boolean }): void {
  const results = papers
    .filter(({ name }) => names.length === 0 || names.includes(name))
    .map((paper) => ({ paper, figures: figuresOf(paper) }));
  console.log([...(flags.summary ? [] : results.map(paperReport)), summary(results)].join('\n\n'));
  if (!results.every(({ figures }) => figures.every(isExpected))) process.exitCode = 1;
}

new Command('npm run reproduce --')
  .description("Solve every cell of the papers' tables, and print our figure beside theirs.")
  .addArgument(new Argument('[papers...]', 'default: all').choices(papers.map(({ name }) => name)))
  .option('--summary', 'print only the counts by status')
  .action(reproduce)
  .parse();
