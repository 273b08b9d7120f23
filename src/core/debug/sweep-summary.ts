// A sweep's results for each point of its grid, with their spread over the seeds.

import { METRIC_NAMES, METRICS, roomWarning, type MetricName } from './metrics.ts';
import type { JobResult } from './sweep.ts';

export interface Spread {
  mean: number;
  least: number;
  most: number;
}

export interface Point {
  settings: JobResult['settings'];
  seeds: number;
  scores: Record<MetricName, Spread>;
}

export function pointsOf(results: JobResult[]): Point[] {
  const groups = new Map<string, JobResult[]>();
  for (const result of results.toSorted((a, b) => a.job - b.job)) {
    const key = JSON.stringify(result.settings);
    if (!groups.get(key)?.push(result)) groups.set(key, [result]);
  }
  return [...groups.values()].map((group) => {
    const spreadOf = (name: MetricName): Spread => {
      const values = group.map(({ report }) => METRICS[name].of(report));
      return {
        mean: values.reduce((a, b) => a + b) / values.length,
        least: Math.min(...values),
        most: Math.max(...values),
      };
    };
    const scores = Object.fromEntries(METRIC_NAMES.map((name) => [name, spreadOf(name)])) as Point['scores'];
    return { settings: group[0].settings, seeds: group.length, scores };
  });
}

/** Those that say something: faults are left out while there are none. */
export function metricsOf(points: Point[]): MetricName[] {
  return METRIC_NAMES.filter((name) =>
    points.some(({ scores }) =>
      name === 'faults' ? scores[name].most > 0 : Number.isFinite(scores[name].mean),
    ),
  );
}

export function roomWarningOf(points: Point[]): string | null {
  return roomWarning(points.flatMap(({ scores: { roomBytes } }) => [roomBytes.least, roomBytes.most]));
}

/** The one that a sweep is most likely about. */
export function leadingMetric(points: Point[]): MetricName {
  return metricsOf(points).includes('readHitPercent') ? 'readHitPercent' : 'writeAmplification';
}

/** The mean, and how far the furthest seed lies from it. */
export function spreadText(name: MetricName, { mean, least, most }: Spread): string {
  const reach = Math.max(most - mean, mean - least);
  return Number.isFinite(mean)
    ? METRICS[name].format(mean) + (most > least ? ` ±${METRICS[name].format(reach)}` : '')
    : '–';
}
