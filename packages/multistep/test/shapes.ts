/** Values with distances that are not those of points. */
import { euclidean } from '@hinterland/core';

export function segmentBox([a, b]) {
  return { low: a.map((x, i) => Math.min(x, b[i])), high: a.map((x, i) => Math.max(x, b[i])) };
}

export function distanceToSegment(point, segment) {
  const [a, b] = segment;
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy) || 0;
  if (along <= 0 || along >= 1) return euclidean.distance(point, along <= 0 ? a : b);
  return euclidean.distance(point, [a[0] + along * dx, a[1] + along * dy]);
}

export function wavySeries(length, random) {
  const [phase, pace] = [6 * random(), 0.1 + 0.1 * random()];
  return Array.from({ length }, (_, at) => Math.sin(phase + pace * at) + 0.1 * random());
}
