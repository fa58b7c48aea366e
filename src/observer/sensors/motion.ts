import type { Present } from '../estimate/present.ts';
import type { Motion } from './operation.ts';

/** What the sensors say of the line's motion over the last cycle. */
export function motionOf({ line, instruments, model, contents }: Present): Motion {
  const { density } = model.gradeline;
  // A meter that reads nothing shows a standstill, whatever error was learned of it while the line ran.
  const flows = instruments.meters.flatMap(({ usable, mean, correctedMean }) =>
    usable ? Math.min(Math.abs(mean), Math.abs(correctedMean)) : [],
  );
  if (model.flowSource !== 'meter' || flows.length === 0) flows.push(Math.abs(model.flow));
  const entering = density[model.flow < 0 ? density.length - 1 : 0];
  return {
    speed: model.flowSource === 'none' ? NaN : (Math.max(...flows) * line.length) / contents.lineVolume,
    pumpRunning: instruments.status('pump-running'),
    dumpValveOpen: instruments.status('dump-valve-open'),
    pigInLine: instruments.status('pig-in-line'),
    flushing: !contents.hasSolids(entering) && density.some((each) => contents.hasSolids(each)),
    roundTrip: 2 * model.travelTime,
  };
}
