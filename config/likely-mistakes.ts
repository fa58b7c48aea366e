import type { Wording } from '../src/alarms/wording.ts';
import { boreArea, type Line } from '../src/physics/line.ts';
import { FASTEST } from '../src/physics/steady/operating-point.ts';
import type { Running } from './usual-running.ts';

/** In Pa. The strongest slurry lines are rated for about half of this. */
const STRONGEST = 60e6;

/** In m/s. Even a paste moves ten times as fast. */
const SLOWEST = 0.01;

/** A result that no pipe could have, with the keys that it comes from. Undefined if there is none. */
export function likelyMistake(
  line: Line,
  { flow, assumed, snapshot, least }: Running,
  say: Wording,
): string | undefined {
  const speeds = line.sections.map(({ diameter }) => flow / boreArea(diameter));
  const speed = speeds.find((each) => each > FASTEST || each < SLOWEST);
  const top = snapshot.points.find(({ pressure, maxPressure }) => pressure > Math.max(STRONGEST, maxPressure));
  const mistake = (result: string, keys: string): string =>
    `${result}, which no pipe could have. This is likely a mistake in the config: check the values and units of ${keys}.`;
  if (least && least.velocity > FASTEST)
    return mistake(
      `The least flow is ${say.speed(least.velocity)}`,
      'deposition, and of d50 and yieldStress in slurry',
    );
  if (speed !== undefined && !assumed.flow)
    return mistake(`${say.flow(flow)} is ${say.amount('velocity', speed)}`, 'the flow and pipe.innerDiameter');
  return (
    top &&
    mistake(
      `The pressure at ${say.place(top.at)} comes to ${say.pressure(top.pressure)}`,
      "pipe.innerDiameter, pipe.roughness, profile, the flow, and the slurry's viscosity and yieldStress",
    )
  );
}
