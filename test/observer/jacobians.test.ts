import { describe, expect, it } from 'vitest';
import { FAST } from '../../src/observer/filter/balance.ts';
import { MOMENTUM_TERMS } from '../../src/observer/filter/momentum.ts';
import { PUMP_TERMS } from '../../src/observer/filter/pump-balance.ts';
import { GRAVITY } from '../../src/physics/constants.ts';
import { boreArea } from '../../src/physics/line.ts';
import { concentrationOf } from '../../src/physics/mixture.ts';
import { waterHead } from '../../src/physics/pump/curve.ts';
import { headRatioOf } from '../../src/physics/pump/head-ratio.ts';
import { slurryFriction } from '../../src/physics/settling/slurry-friction.ts';
import { TUNING } from '../../src/tuning.ts';
import { FedObserver } from '../support/fed-observer.ts';
import { tailingsLine } from '../support/settling-run.ts';

// Each measurement function of docs/observer.md is written out here from the physics, with none of the filter's code.
// Its central differences must give the row that the filter uses.

const line = tailingsLine();
const [section] = line.sections;
const [pump] = line.pumps;
const area = boreArea(section.diameter);
const POINTS = [
  { speed: 3.6, density: 1250 },
  { speed: 4.4, density: 1520 },
];

const pressures = { 'PT-1': 2.4e6, 'PT-2': 1.6e6, 'PT-3': 0.8e6, 'PT-4': 0.05e6 };
const readingsAt = ({ speed, density }) => ({
  ...pressures,
  'FT-1': speed * area,
  'DT-1': density,
  'ST-1': 0.95 * pump.ratedSpeed,
});
const loadingAt = (density) => concentrationOf(line.slurry, density) / TUNING.line.ordinaryConcentration;
const zeros = (terms) => Object.fromEntries(terms.map((term) => [term, 0]));
const slopeOf = (h, terms, term, step = 1e-3) =>
  (h({ ...zeros(terms), [term]: step }) - h({ ...zeros(terms), [term]: -step })) / (2 * step);

/** The density and the flow that the states make of the readings. */
function corrected({ speed, density }, x, flowScale) {
  const u = loadingAt(density);
  return {
    density: density * (1 + x.slurryDensity * u + x.waterDensity * (1 - u)),
    speed: speed + (x.flow * flowScale) / area,
  };
}

/** The friction table is interpolated, so slopes are good to a few per cent. */
function expectNear(slope, difference) {
  expect(Math.abs(difference)).toBeGreaterThan(0);
  expect(Math.abs(slope / difference - 1)).toBeLessThan(0.03);
}

describe.each(POINTS)('at $speed m/s and $density kg/m3', (point) => {
  const { balances, model } = new FedObserver(line).feed(30, readingsAt(point)).observer.parts;

  it.each(MOMENTUM_TERMS.filter((term) => !['volumeScale', 'slip', 'delay'].includes(term)))(
    "a span's slope by %s is right",
    (term) => {
      const fall = (x) => {
        const { density, speed } = corrected(point, x, model.flowScale);
        const { fluid, solids } = slurryFriction(section, line.slurry, density, speed);
        const u = loadingAt(point.density);
        const onSlurry = x.slurry + x.rate * Math.log(speed / TUNING.line.ordinarySpeed);
        const byLoading = u * onSlurry + (1 - u) * (x.water + x.ownWater) + u * (u - 1) * x.bend;
        const byGrind = Math.hypot(solids, 0.07 * u * fluid) * x.grind;
        const friction =
          (fluid * (1 + byLoading + x.viscosity) + solids * (1 + x.solids) + byGrind) * (1 + x.own + x.common);
        // From 1,600 to 3,300 m.
        const climb = 15 + (19 * 100) / 1800 - (12 + (3 * 100) / 1700);
        return 1700 * friction + density * GRAVITY * climb + x.upstream - x.downstream;
      };
      expectNear(balances.momentum[1].slope(term), slopeOf(fall, MOMENTUM_TERMS, term));
    },
  );

  it.each(PUMP_TERMS)("a pump's slope by %s is right", (term) => {
    const rise = (x) => {
      const { density, speed } = corrected(point, x, model.flowScale);
      const onWater = density * GRAVITY * waterHead(pump, speed * area, 0.95 * pump.ratedSpeed);
      const lost = 1 - headRatioOf(pump, line.slurry, concentrationOf(line.slurry, density));
      const along = (point.speed * area) / 0.95 / pump.waterCurve.at(-1).flow - 0.5;
      const derated = 1 - lost * (1 + x.derating + 0.6 * x.grind);
      return onWater * derated * (1 + x.head + x.headTrend * along);
    };
    expectNear(balances.pumps[0].slope(term), slopeOf(rise, PUMP_TERMS, term));
  });

  it.each(['bias', 'zero', 'flow'].map((term, index) => [term, index]))("a meter's slope by %s is right", (term, i) => {
    const reading = (x) => (point.speed * area + x.flow * model.flowScale) * (1 + x.bias) + x.zero;
    expectNear(balances.mass[0].windows[FAST].slopes[i], slopeOf(reading, ['bias', 'zero', 'flow'], term));
  });
});

it("a span's slope by the volume scale is the move of a front within it", () => {
  const [before, after] = POINTS.map(({ density }) => ({ speed: 4, density }));
  // Pressures that did not follow the front would show the density sensor to be wrong.
  const metered = ({ speed, density }) => ({ 'FT-1': speed * area, 'DT-1': density });
  const { observer } = new FedObserver(line).feed(1500, metered(before)).feed(600, metered(after));
  const [front] = observer.estimate.fronts;
  const perMetre = ({ density, speed }) => {
    const { fluid, solids } = slurryFriction(section, line.slurry, density, speed);
    return fluid + solids + (density * GRAVITY * 3) / 1700;
  };
  const fall = ({ volumeScale }) => (front.at * (1 + volumeScale) - 1600) * (perMetre(after) - perMetre(before));
  expect(front.at).toBeGreaterThan(2000);
  const slope = observer.parts.balances.momentum[1].latest.slopes[MOMENTUM_TERMS.indexOf('volumeScale')];
  expect(Math.abs(slope / slopeOf(fall, ['volumeScale'], 'volumeScale') - 1)).toBeLessThan(0.1);
});
