import { GRAVITY } from '../../physics/constants.ts';
import type { CentrifugalPump } from '../../physics/line.ts';
import { concentrationOf } from '../../physics/mixture.ts';
import { isStarved } from '../../physics/pump/train.ts';
import { TUNING } from '../../tuning.ts';
import { speedRatioOf, suctionOf, trustedDuty } from '../pumps/duty.ts';
import type { Performance } from '../pumps/performance.ts';
import { isRead, placeOf, type Gauge } from '../sensors/gauge.ts';
import type { Gauges } from '../sensors/instruments.ts';
import { Balance, FAST, loadingOf, meanVariance, type BalanceState } from './balance.ts';
import { leastPressure, type BalanceInputs } from './span-sigma.ts';
import type { StateVector } from './state-vector.ts';

const T = {
  /** s by which a density sensor's damping puts it behind the pump. */
  lag: 8,
  /** A pump's loss of head to solids changes by about this share of the change in the solids term. */
  grindShare: 0.6,
};

/** The entries of a pump's Jacobian row, in order. */
export const PUMP_TERMS = ['head', 'headTrend', 'derating', 'grind', 'slurryDensity', 'waterDensity', 'flow'] as const;

type Term = (typeof PUMP_TERMS)[number];

const AT = Object.fromEntries(PUMP_TERMS.map((name, i) => [name, i])) as Record<Term, number>;

/**
 * The pressure that a centrifugal pump adds, against its curve. That goes with density and falls with flow, so the
 * pump is a witness to the density sensor and to the flow meter.
 */
export class PumpBalance extends Balance {
  readonly kind = 'pump';
  readonly shaping = AT.flow;
  readonly discharge: Gauge;

  /** `position` is the pump's among those that have a balance. */
  constructor(
    index: number,
    readonly pump: CentrifugalPump,
    private readonly position: number,
    private readonly gauges: Gauges,
    { shared, head, headTrend, derating, pumpGrind, variables }: StateVector,
    saved?: BalanceState,
  ) {
    const mine = {
      head: head[position],
      headTrend: headTrend[position],
      derating: derating[position],
      grind: pumpGrind[position],
    };
    const discharge = gauges.gauges[pump.discharge];
    const states = PUMP_TERMS.map((name) => ({ ...shared, ...mine })[name]);
    super(index, variables[mine.head].key, states, leastPressure(discharge), saved);
    this.discharge = discharge;
  }

  record({ line, model, contents, pumps }: BalanceInputs, seconds: number): void {
    const { pump, discharge, latest, before } = this;
    const { gauges, densitometers, read } = this.gauges;
    const { flow: metered, share, performance } = pumps.state[this.position];
    const flow = share * (model.flow + contents.inflows.joined(pump)) || metered;
    const density = contents.densityAt(pump.at);
    const point = model.route.pointAt(pump.at);
    const suction = gauges[suctionOf(line, pump) ?? -1] as Gauge | undefined;
    const riseAt = (through: number, of: number): number =>
      of * GRAVITY * trustedDuty(pump, through, { slurry: line.slurry, density: of }, read).head;
    const { head, waterHead } = trustedDuty(pump, flow, { slurry: line.slurry, density }, read);
    const starved = isStarved(pump, read) === true;
    const expected = starved ? NaN : density * GRAVITY * head;
    const rate = seconds > 0 ? Math.abs(expected - before[0]) / seconds : 0;
    before[0] = expected;
    const densitometer = densitometers.at(0);
    const heard = isRead(discharge) && suction?.usable !== false && model.flowSource === 'meter';
    const measured =
      contents.guessed(point, point) === 0
        ? discharge.correctedMean - (suction?.correctedMean ?? 0)
        : expected * this.delayedShare(performance);
    if (!heard || Number.isNaN(measured - expected) || densitometer?.holding) {
      latest.value = latest.noise = 0;
      latest.sigma = Math.max(this.scale(), expected || 0);
      return;
    }

    const { nudge } = TUNING.frictionTable;
    const concentration = concentrationOf(line.slurry, density);
    const byDensity = (riseAt(flow, density * nudge) - expected) / (nudge - 1);
    const byFlow = (riseAt(flow * nudge, density) - expected) / (nudge - 1) || 0;
    const lost = expected * (waterHead / head - 1);
    const curve = pump.waterCurve;
    const { slopes } = latest;
    slopes[AT.head] = expected;
    slopes[AT.headTrend] = expected * (flow / speedRatioOf(pump, read) / curve[curve.length - 1].flow - 0.5);
    slopes[AT.derating] = -lost;
    slopes[AT.grind] = -T.grindShare * lost;
    slopes[AT.slurryDensity] = byDensity * loadingOf(concentration);
    slopes[AT.waterDensity] = byDensity - slopes[AT.slurryDensity];
    slopes[AT.flow] = byFlow;
    latest.value = measured - expected;
    latest.size = expected;
    const inDensity = densitometer ? meanVariance(densitometer, seconds) * (byDensity / density) ** 2 : 0;
    latest.noise = meanVariance(discharge, seconds) + inDensity;
    latest.sigma = (rate || 0) * (T.lag + contents.readEvery / 2);
  }

  /** How the balance depends on one state, in Pa. */
  slope(term: Term, terms = this.windows[FAST]): number {
    return terms.slopes[AT[term]];
  }

  /** A copy of the Jacobian row, without the states that come and go with a batch or with the moment. */
  lastingSlopes(): Float64Array {
    return this.windows[FAST].slopes.map((slope, k) => (k === AT.grind || k === AT.flow ? 0 : slope));
  }

  /** Before the first density sensor, the share of its curve's head that it gave on the slurry that is there now. Otherwise NaN. */
  private delayedShare(performance?: Performance): number {
    const first = this.gauges.densitometers.at(0);
    return performance && first && placeOf(first) >= this.pump.at ? performance.head / performance.expectedHead : NaN;
  }
}
