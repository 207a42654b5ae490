/** A closed ball of radius 1 or so, with about 2 · sides² triangles and detail at several scales. */
export function lumpyBall(sides) {
  const positions = [];
  const indices = [];
  for (let row = 0; row <= sides; row++) {
    for (let column = 0; column < sides; column++) {
      const [down, around] = [(Math.PI * row) / sides, (2 * Math.PI * column) / sides];
      const across = row % sides === 0 ? 0 : Math.sin(down);
      const radius = 0.92 + 0.08 * across * Math.sin(7 * down) * Math.sin(5 * around);
      positions.push(
        radius * across * Math.sin(around),
        radius * Math.cos(down),
        radius * across * Math.cos(around),
      );
      const [here, next] = [column, (column + 1) % sides].map((step) => row * sides + step);
      if (row < sides - 1) indices.push(here, here + sides, next + sides);
      if (row > 0 && row < sides) indices.push(here, next + sides, next);
    }
  }
  return { positions, indices };
}
