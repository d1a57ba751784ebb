/** The area of the triangle of three vertices of `xy`. Positive if they run counter-clockwise. */
export function triangleArea(xy: ArrayLike<number>, a: number, b: number, c: number): number {
  const x = xy[2 * a];
  const y = xy[2 * a + 1];
  return ((xy[2 * b] - x) * (xy[2 * c + 1] - y) - (xy[2 * b + 1] - y) * (xy[2 * c] - x)) / 2;
}

/** Makes the triangles from `indices[start]` to `indices[end]` turn the other way. */
export function reverseTriangles(indices: Uint32Array, start: number, end: number): void {
  for (let i = start; i < end; i += 3) {
    const second = indices[i + 1];
    indices[i + 1] = indices[i + 2];
    indices[i + 2] = second;
  }
}
