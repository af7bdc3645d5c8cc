/**
 * Work arrays. A typed array with memory of its own takes about as long to make as an element takes
 * to solve, so small ones are cut from a shared slab. No part of a slab is handed out twice.
 */
const SLAB_LENGTH = 16_384;

let slab = new ArrayBuffer(0);
let used = SLAB_LENGTH;

/** `length` zeros. The array keeps its whole slab alive, so a result that lasts should be a copy. */
export function workArray(length: number): Float64Array {
  if (length > SLAB_LENGTH / 4) return new Float64Array(length);
  if (used + length > SLAB_LENGTH) {
    slab = new ArrayBuffer(8 * SLAB_LENGTH);
    used = 0;
  }
  used += length;
  return new Float64Array(slab, 8 * (used - length), length);
}
