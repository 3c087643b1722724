/** The tightest line above some points. */

/** A line by its heights at x = 0 and x = 1. */
export type Line = [atZero: number, atOne: number];

/**
 * The line above all points whose summed distance to them is least: the edge of their upper hull that spans
 * their mean x. `xs` must ascend, and there must be a point.
 */
export function lineAbove(xs: number[], ys: number[]): Line {
  const hull: number[] = [];
  const slopeOf = (from: number, to: number): number => (ys[to] - ys[from]) / (xs[to] - xs[from]);
  let mean = 0;
  for (let point = 0; point < xs.length; point++) {
    while (
      hull.length > 1 &&
      slopeOf(hull[hull.length - 2], hull[hull.length - 1]) <= slopeOf(hull[hull.length - 1], point)
    ) {
      hull.pop();
    }
    hull.push(point);
    mean += xs[point] / xs.length;
  }
  let edge = 1;
  while (edge < hull.length - 1 && xs[hull[edge]] < mean) edge++;
  const slope = hull.length > 1 ? slopeOf(hull[edge - 1], hull[edge]) : 0;
  // Taking the height from the points themselves absorbs any rounding in the slope.
  let atZero = -Infinity;
  for (let point = 0; point < xs.length; point++) atZero = Math.max(atZero, ys[point] - slope * xs[point]);
  return [atZero, atZero + slope];
}

export function lineBelow(xs: number[], ys: number[]): Line {
  const [atZero, atOne] = lineAbove(
    xs,
    ys.map((y) => -y),
  );
  return [-atZero, -atOne];
}
