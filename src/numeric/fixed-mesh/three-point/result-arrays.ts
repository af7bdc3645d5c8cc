/** Arrays for the results of large solves. */

/** Just under the largest block whose release makes glibc raise its threshold for trimming. */
const LARGEST_RECYCLED_BYTES = 2 ** 25 - 2 ** 16;
const LARGE = 100_000;

let isPrimed = false;

/** Node can hand out memory without clearing it, which is a fifteenth of a large solve. */
const { Buffer } = globalThis as {
  Buffer?: { allocUnsafeSlow?(bytes: number): { buffer: ArrayBufferLike } };
};

/**
 * An array whose every entry the caller must write.
 *
 * glibc hands free memory back to the system once it passes twice the largest block yet released,
 * and a run of large solves then pays for the same pages again and again. One large block that is
 * never touched costs nothing, and lets it keep 64 MB. Other allocators are not affected.
 */
export function resultArray(size: number): Float64Array {
  if (size < LARGE) return new Float64Array(size);
  isPrimed ||= new ArrayBuffer(LARGEST_RECYCLED_BYTES).byteLength > 0;
  const memory = Buffer?.allocUnsafeSlow?.(8 * size).buffer;
  return memory ? new Float64Array(memory) : new Float64Array(size);
}
