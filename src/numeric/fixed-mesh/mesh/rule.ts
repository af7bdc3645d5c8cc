/** What a mesh is made from, and what comes of it. */

/** The meshes that are laid by code, and not from a declaration. */
export type MeshKind = 'uniform' | 'shishkin' | 'bakhvalov';

/** A mesh on [0, 1] with a layer at 0, as functions of t = i/n. */
export interface MeshMap {
  at(t: number): number;
  isFine(t: number): boolean;
  /** One of these changes sign wherever `at` changes its formula. */
  switches(t: number): number[];
}

export interface MappedMesh {
  readonly name: string;
  /** What its author should know of the declaration. */
  readonly warnings?: readonly string[];
  /** For a layer of width w, in a mesh of n intervals in all. */
  mapFor(w: number, n: number): MeshMap;
}

export interface GivenMesh {
  readonly name: string;
  /** Finite and increasing. */
  readonly nodes: ArrayLike<number>;
}

export type MeshRule = MeshKind | MappedMesh | GivenMesh;

export const isGiven = (rule: MeshRule | 'driver'): rule is GivenMesh =>
  typeof rule === 'object' && 'nodes' in rule;

export const isMapped = (rule: MeshRule): rule is MappedMesh =>
  typeof rule === 'object' && 'mapFor' in rule;

export const meshName = (rule: MeshRule): string => (typeof rule === 'string' ? rule : rule.name);

export const meshWarnings = (rule: MeshRule): string[] =>
  isMapped(rule) ? (rule.warnings ?? []).map((text) => `${rule.name}: ${text}`) : [];

/** 1 strictly inside the fine part of a mesh, else 0. Node i is at i, its next midpoint at i + 1/2. */
export type FineAt = (position: number) => number;

export const NOWHERE_FINE: FineAt = () => 0;

export interface Mesh {
  readonly x: Float64Array;
  readonly fineAt: FineAt;
}
