import { kmeans } from 'ml-kmeans';

export interface SimPoint {
  /** The index of the interval that stands for its cluster. */
  readonly interval: number;
  /** The cluster's share of the intervals. */
  readonly weight: number;
}

/** k-means depends on where it starts, so the best of these is kept. */
const SEEDS = [1, 2, 3, 4, 5];

function distance(one: readonly number[], other: readonly number[]): number {
  return one.reduce((sum, value, index) => sum + (value - other[index]) ** 2, 0);
}

function cluster(vectors: number[][], count: number, seed: number): { points: SimPoint[]; error: number } {
  const { clusters, centroids } = kmeans(vectors, count, { seed });
  const errors = vectors.map((vector, interval) => distance(vector, centroids[clusters[interval]]));
  const points = [...new Set(clusters)].map((name) => {
    const members = [...clusters.keys()].filter((interval) => clusters[interval] === name);
    const interval = members.reduce((best, member) => (errors[member] < errors[best] ? member : best));
    return { interval, weight: members.length / vectors.length };
  });
  return { points, error: errors.reduce((sum, error) => sum + error, 0) };
}

/** The interval nearest the centre of each of up to `count` clusters, in the program's order. */
export function pickSimPoints(vectors: number[][], count: number): SimPoint[] {
  const clusters = Math.min(count, new Set(vectors.map(String)).size);
  const attempts = SEEDS.map((seed) => cluster(vectors, clusters, seed));
  const { points } = attempts.reduce((best, attempt) => (attempt.error < best.error ? attempt : best));
  return points.sort((one, other) => one.interval - other.interval);
}
