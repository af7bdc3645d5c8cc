/** Installs the working tree into a new project outside it, as a user would. */
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** The standard output of a program that must succeed. */
export function run(cwd: string, program: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  if (status === 0) return stdout;
  throw new Error(`${program} ${args.join(' ')} failed: ${error ?? stdout + stderr}`);
}

export function tarball(folder: string): string {
  const printed = run('.', 'npm', 'pack', '--silent', '--pack-destination', folder);
  return join(folder, printed.trim().split('\n').at(-1)!);
}

/** A repository of its own, so that changes not yet committed are tested too. */
export function gitUrl(folder: string): string {
  const repository = join(folder, 'origin');
  const paths = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const path of paths.split('\0').filter(existsSync)) cpSync(path, join(repository, path));
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  run(repository, 'git', 'init', '--quiet');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', ...author, 'commit', '--quiet', '--no-gpg-sign', '--message', 'Copy');
  return `git+${pathToFileURL(repository)}`;
}

export function install(project: string, source: string): void {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  cpSync(join(project, 'node_modules/layerfit/examples'), project, { recursive: true });
}
