/** The index of the interval that holds x; the first or last for an x beyond the mesh. */
export function intervalAt(mesh: ArrayLike<number>, x: number): number {
  let [low, high] = [0, mesh.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (mesh[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}
