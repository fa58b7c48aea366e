import { roundTripOf } from '../../simulators/routine.ts';
import { leastYieldStress } from '../../src/physics/paste.ts';

/** Seconds for which a true condition can still explain an alarm. */
const MEMORY = 300;
/** The monitor reads the truth through noise, so a condition counts from this share of its limit. */
const NEAR = 0.9;
/** A deposition margin counts from this much over its limit, which is less than the error allowed in learning it. */
const NEAR_MARGIN = 0.05;
/** A bed counts from this share of the bore, anywhere. */
const LEAST_BED = 0.005;
/** Flow turns laminar near this multiple of √(τy/ρ). */
const TRANSITION = 25;

export const RULE = [
  `An alarm is true if the plant's own state met its condition in the ${MEMORY / 60} min before it, and false otherwise.`,
  `The conditions are: a margin within ${100 * NEAR_MARGIN} points of its limit, over the true deposit velocity or a higher configured one (\`deposition-risk\`);`,
  `a bed of ${100 * LEAST_BED} % of the bore anywhere (\`bed-forming\`);`,
  'such a bed with the flow a tenth under its set point (`blockage`);',
  'and a value within a tenth of its limit for slack flow, suction, surge, laminar flow and a stop, or a hundredth for overpressure.',
  '`limit-ahead` is true if a pressure or deposition condition follows within one transit.',
  'Every other kind is false, unless it names the planted fault.',
].join(' ');

/** Records when the plant's true state meets each alarm's condition, to tell true alarms from false ones. */
export class Judge {
  constructor(site, state = { periods: {}, movingAt: 0, recent: [] }) {
    this.site = site;
    this.state = state;
    this.roundTrip = roundTripOf(site.line, site.simulation.normal.density);
  }

  /** Seconds between looks: often enough to see a swing. */
  get period() {
    return Math.max(this.site.options.every, Math.min(10, this.roundTrip / 3));
  }

  look(truth) {
    const { line, normal, elapsed, plant } = this.site.simulation;
    const { alarms, slurry } = line;
    const { state } = this;
    if (Math.abs(truth.inletFlow) > 0.05 * normal.flow) state.movingAt = elapsed;
    const margin = (1 + truth.margin) / Math.max(1, this.site.stated) - 1;
    const transition = TRANSITION * Math.sqrt((slurry.bingham?.yieldStress ?? 0) / normal.density);
    const conditions = {
      overpressure: truth.pressureLoad > 1 - (1 - NEAR) / 10,
      'slack-flow': line.openOutlet
        ? truth.lowestPressure < 0 || truth.lowestAboveFall * NEAR < line.minPressure
        : truth.lowestPressure * NEAR < line.minPressure,
      'low-suction':
        line.stations.some(({ kind }) => kind === 'booster') && truth.lowestPressure * NEAR < line.minPressure,
      'deposition-risk': margin < alarms.depositionRisk.margin + NEAR_MARGIN,
      'bed-forming': truth.bed > LEAST_BED,
      blockage: truth.bed > LEAST_BED && truth.inletFlow < NEAR * plant.setting('flow') * normal.flow,
      'laminar-flow': slurry.paste
        ? truth.leastYieldStress * NEAR < leastYieldStress(line.sections[0].diameter)
        : truth.laminar || NEAR * truth.velocity < transition,
      'stopped-with-solids': elapsed - state.movingAt > NEAR * alarms.stoppedWithSolids.delay,
      surge: this.swings(truth.pressures),
    };
    for (const kind in conditions) {
      if (!conditions[kind]) continue;
      const periods = (state.periods[kind] ??= []);
      if (periods.at(-1)?.to >= elapsed - MEMORY) periods.at(-1).to = elapsed;
      else periods.push({ from: elapsed, to: elapsed });
    }
  }

  /** Ask once the run is over, since a forecast is judged by what followed it. */
  isTrue({ kind, elapsed }) {
    const held = (each, until) =>
      (this.state.periods[each] ?? []).some(({ from, to }) => from <= until && to >= elapsed - MEMORY);
    return kind === 'limit-ahead'
      ? ['overpressure', 'slack-flow', 'low-suction', 'deposition-risk'].some((each) =>
          held(each, elapsed + this.site.transit),
        )
      : held(kind, elapsed + 2 * this.period);
  }

  swings(pressures) {
    const { line, elapsed } = this.site.simulation;
    const limit = NEAR * line.alarms.surge.swing * line.sections[0].maxPressure;
    const recent = this.state.recent.filter((each) => each.elapsed >= elapsed - this.roundTrip - this.period);
    this.state.recent = [...recent, { elapsed, pressures }];
    return recent.some((each) => each.pressures.some((before, node) => Math.abs(pressures[node] - before) > limit));
  }
}
