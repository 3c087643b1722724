import { type Report, type Settings, timingFor } from '../../benchmark.ts';
import { type Competitor, timeSideBySide } from '../../timing.ts';
import { reportRace } from './libraries.ts';

/** The first competitor is ours, and the target is its time over the second's. */
export function timedRace(
  settings: Settings,
  title: string,
  operation: string,
  atMost: number,
  competitors: Competitor[],
): Report {
  const timings = timeSideBySide(competitors, timingFor(settings));
  return reportRace({
    title,
    operation,
    timings,
    ours: timings[0],
    rival: timings[1],
    target: { work: title, atMost },
  });
}
