import { LayerfitError } from '../../errors.js';
import { LIMITS } from '../../limits.js';

/** Refuses anything but finite, increasing numbers. `key` is the entry that holds them. */
export function checkNodes(nodes: ArrayLike<unknown>, key: string): void {
  function refuse(reason: string, ...index: number[]): never {
    throw new LayerfitError('invalid-option', reason, { path: [key, ...index] });
  }
  if (nodes.length < 3) refuse(`a mesh has 3 nodes or more, ends included, not ${nodes.length}`);
  if (nodes.length - 1 > LIMITS.intervals)
    throw new LayerfitError('limit', `a mesh may have at most ${LIMITS.intervals} intervals`, {
      path: [key],
    });
  for (let i = 0, last = -Infinity; i < nodes.length; i++) {
    const node = nodes[i];
    if (typeof node !== 'number' || !Number.isFinite(node))
      refuse('a node must be a finite number', i);
    if (node <= last) refuse(`the nodes must increase, but ${node} follows ${last}`, i);
    last = node;
  }
}
