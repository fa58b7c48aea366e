import { isRead, placeOf, type Gauge } from '../sensors/gauge.ts';
import { pointOf } from '../sensors/span.ts';
import { Balance, meanVariance, type BalanceState } from './balance.ts';
import type { BalanceInputs } from './span-sigma.ts';
import type { StateVector } from './state-vector.ts';

const T = {
  /** A front smears, and its coarse grains lag, by about this share of its way. */
  smear: 0.08,
};

/** The solids balance from the first density sensor to a further one, which reads what the first one saw enter. */
export class DensityBalance extends Balance {
  readonly kind = 'density';
  readonly shaping = 0;

  /** `position` is the sensor's among those after the first. */
  constructor(
    index: number,
    readonly gauge: Gauge,
    position: number,
    { density, variables }: StateVector,
    saved?: BalanceState,
  ) {
    super(index, variables[density[position]].key, [density[position]], 0, saved);
  }

  record({ model, contents }: BalanceInputs, seconds: number): void {
    const { gauge, latest } = this;
    const point = pointOf(gauge, model.route);
    const before = Math.max(0, point - 1);
    const expected = contents.densityAt(placeOf(gauge));
    const tracked = isRead(gauge) && !gauge.holding && contents.guessed(before, point, T.smear) === 0;
    const [ahead, behind] = [-T.smear, T.smear].map((stretch) => contents.densityOf(before, stretch) - expected);
    latest.value = tracked ? gauge.mean - expected : 0;
    latest.size = latest.slopes[0] = expected;
    latest.noise = tracked ? meanVariance(gauge, seconds) : 0;
    latest.sigma = tracked ? Math.max(Math.abs(ahead), Math.abs(behind)) : expected;
  }
}
