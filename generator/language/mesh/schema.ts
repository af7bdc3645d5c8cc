/** The keys of a mesh file. */
import * as z from 'zod/mini';
import { about, id, text, value } from '../input/fields.js';

export const meshSchema = z.object({
  name: id('What tables and messages call the mesh.'),
  map: z.optional(
    about(value(), 'The place of node i in [0, 1], with t = i/n, for a layer of width w at 0.'),
  ),
  local: z.optional(about(z.record(z.string(), value()), 'Named values, each by a formula.')),
  fine: text('The condition on t under which a node is in the fine part. Default: t < 1/2.'),
  nodes: z.optional(
    about(
      z.array(z.number('expected a finite number'), 'expected a list, such as [0, 0.1, 1]'),
      'The nodes themselves, ends included, in place of a map.',
    ),
  ),
  summary: text('The mesh in a line.'),
  source: text('The publication.'),
  $schema: text('The JSON Schema, for an editor.'),
});

/** A mesh file's content. It has `map` or `nodes`. */
export interface MeshDeclaration {
  name: string;
  summary?: string;
  source?: string;
  /** Named values, each by a formula in `t`, `w`, `n` and the others. */
  local?: Readonly<Record<string, string | number>>;
  /** The place of node i in [0, 1], with `t` = i/`n`, for a layer of width `w` at 0. */
  map?: string;
  /** The condition under which a node is in the fine part. Default `t < 1/2`. */
  fine?: string;
  /** The nodes themselves, ends included. */
  nodes?: readonly number[];
}
