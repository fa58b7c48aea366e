// The most that the pumps can do, as far as the config says.
import type { Line, Pump } from '../physics/line.ts';
import { stationDuty } from '../physics/pump/station.ts';
import { isRunning } from '../physics/pump/train.ts';
import { stagesOf } from '../physics/pump/types.ts';
import { TUNING } from '../tuning.ts';
import { stationAt } from './controls.ts';
import type { Pressures } from './pressures.ts';
import type { Snapshot } from './snapshot.ts';

interface Duty {
  readonly flow: number;
  readonly density: number;
  readonly suction: number;
}

/** Those that run. With all of them stopped, all. */
function onDuty<Kind extends Pump>(pumps: readonly Kind[], { readings }: Snapshot): readonly Kind[] {
  const running = pumps.filter((pump) => isRunning(pump, (sensor) => readings[sensor]));
  return running.length > 0 ? running : pumps;
}

/** The discharge pressure: a piston pump's relief setting, or what centrifugal pumps give at rated speed. Else Infinity. */
export function mostPressure(line: Line, snapshot: Snapshot, at: number, { flow, density, suction }: Duty): number {
  const station = stationAt(line, at);
  if (!station) return Infinity;
  if (station.pistons.length > 0)
    return Math.min(...onDuty(station.pistons, snapshot).map(({ maxPressure = Infinity }) => maxPressure));
  const rated = new Map<number | undefined, number>();
  for (const pump of onDuty(station.banks.flat(2), snapshot)) {
    rated.set(pump.running, 1);
    for (const { speed, ratedSpeed } of stagesOf(pump))
      rated.set(speed, Math.max(ratedSpeed, snapshot.readings[speed ?? -1] || 0));
  }
  return (
    suction + stationDuty(station, flow, { slurry: line.slurry, density }, (sensor) => rated.get(sensor) ?? 0).rise
  );
}

/** The most that pumps can hold at a point, in the state that was last solved. Infinity away from a station's discharge. */
export function mostDischarge({ line, snapshot, losses, before, actual, flow }: Pressures, i: number): number {
  const { points, segments } = snapshot;
  const { at, pressure, maxPressure } = points[i];
  if (i === segments.length || (i > 0 && at !== points[i - 1].at)) return Infinity;
  const [suction, suctionNow] = i > 0 ? [actual[i - 1], points[i - 1].pressure] : [0, 0];
  const most = (through: number, density: number): number =>
    mostPressure(line, snapshot, at, { flow: through * segments[i].flowRatio, density, suction: 0 });
  const rise = most(flow, losses.density[i]);
  if (rise === Infinity || stationAt(line, at)?.pistons.length) return rise;
  // Pumps that give more now than their curve says are taken to go on doing so, and are then at their limit and not past it.
  const byCurve = snapshot.nominal ? Infinity : most(snapshot.flow, before.density[i]);
  const shown = byCurve > 0 ? Math.max(1, (pressure - suctionNow) / byCurve) : Infinity;
  return suction + shown * rise + TUNING.forecast.leastPressureSigma * maxPressure;
}

/** What the piston pumps at the inlet deliver at their highest stroke rate. Else Infinity. */
export function mostFlow(line: Line, snapshot: Snapshot): number {
  const pistons = onDuty(stationAt(line, 0)?.pistons ?? [], snapshot);
  return (
    pistons.reduce((sum, { displacement, ratedSpeed = Infinity }) => sum + displacement * ratedSpeed, 0) || Infinity
  );
}
