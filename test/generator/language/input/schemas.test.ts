/** The files in schemas/ are made here, from the readers' own schemas: `npm test -- schemas -u`. */
import { readdirSync, readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import * as z from 'zod';
import { meshSchema } from '../../../../generator/language/mesh/schema.js';
import { problemSchema } from '../../../../generator/language/problem/schema.js';
import { schemeSchema } from '../../../../generator/derive/declaration/schema.js';

const samples = ['examples', 'generator/schemes', 'generator/meshes']
  .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
  .filter((path) => path.endsWith('.yaml'))
  .map((path) => parse(readFileSync(path, 'utf8')));

const kindOf = (sample) => ('domain' in sample ? 'problem' : 'map' in sample ? 'mesh' : 'scheme');

describe.each([
  ['problem', problemSchema],
  ['scheme', schemeSchema],
  ['mesh', meshSchema],
])('the JSON Schema of a %s', (kind, schema) => {
  const filepath = `schemas/${kind}.json`;
  const json = z.toJSONSchema(schema, {
    io: 'input',
    target: 'draft-7',
    // The readers refuse unknown keys themselves, so as to name the nearest.
    override: ({ jsonSchema }) => {
      if (jsonSchema.properties) jsonSchema.additionalProperties = false;
    },
  });

  it('is up to date', async () => {
    const text = JSON.stringify({ title: `A layerfit ${kind}`, ...json });
    const options = { ...(await resolveConfig(filepath)), filepath };
    await expect(await format(text, options)).toMatchFileSnapshot(`../../../../${filepath}`);
  });

  it('accepts the files that ship, and no misspelt key', () => {
    const editor = z.fromJSONSchema(json);
    const files = samples.filter((sample) => kindOf(sample) === kind);
    expect(files.length).toBeGreaterThan(kind === 'mesh' ? 3 : 5);
    expect(files.filter((file) => !editor.safeParse(file).success)).toEqual([]);
    expect(editor.safeParse({ ...files[0], nmae: 'a' }).success).toBe(false);
  });
});
