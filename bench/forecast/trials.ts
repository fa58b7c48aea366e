import { Random } from '../../simulators/random.ts';
import { Run } from '../campaign/run.ts';
import { setUp } from '../campaign/trial.ts';
import { forecastErrors } from './accuracy.ts';
import { adviceTrials } from './advice.ts';
import { hillsOf } from './hills.ts';

const FORECASTS = 10;
/** Seconds of steady running between the routine operations and the trials. */
const REST = 1800;

/** Long enough for a transit of over an hour. */
const HILLY = { length: [9000, 30_000], every: [10], profile: hillsOf };

/** Every third line of the campaign is a concentrate line. The monitor learns it in routine running first. */
export function runLine(number, seed) {
  const learned = setUp(3 * number, seed, HILLY);
  const site = { ...learned, branchAt: learned.branchAt + REST };
  const trunk = new Run(site);
  trunk.until(learned.branchAt);
  // What the routine had still to do is dropped.
  const plant = site.simulation.save();
  site.simulation.restore([{ ...plant[0], pending: [] }, ...plant.slice(1)]);
  site.simulation.schedule(['flow', 'solids'].map((set) => ({ at: 0, set, to: 1, over: site.rampOf(1) })));
  trunk.until(site.branchAt);
  const saved = trunk.save();
  const random = (index) => new Random(100 * site.options.seed + index);
  return {
    number,
    length: site.line.length,
    forecasts: forecastErrors(site, saved, random(0), FORECASTS),
    trials: adviceTrials(site, saved, random(1)),
  };
}
