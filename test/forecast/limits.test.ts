import { describe, expect, it } from 'vitest';
import { lowPressureSpare } from '../../src/forecast/limit-rules.ts';
import { outlookOf } from '../../src/forecast/what-if.ts';
import { boreArea } from '../../src/physics/line.ts';
import { steadyPressures } from '../../src/physics/steady/pressures.ts';
import { lineWith, points } from '../simulators/lines.ts';
import { steadySnapshot } from '../support/snapshots.ts';

const AREA = boreArea(0.25);
const SOLIDS = { solidsDensity: '5000 kg/m3', carrierDensity: '1000 kg/m3', d50: '45 um', concentration: '25 %' };
const FULL = [[10_000, 2000]];
const BEHIND_WATER = [
  [5500, 2000],
  [10_000, 1000],
];
const pipe = (maxPressure) => ({ innerDiameter: '250 mm', waveSpeed: '1000 m/s', roughness: '0.05 mm', maxPressure });

/** Concentrate that settles at 1.5 m/s, at a speed in m/s. */
function judged(speed, keys, more, changes) {
  const line = lineWith({ slurry: SOLIDS, deposition: { velocity: '1.5 m/s' }, ...keys });
  const given = steadySnapshot(line, { flow: speed * AREA, outletPressure: 5e5, batches: FULL, ...more });
  const { forecast, window } = outlookOf(given, { margin: 0.1, mayStand: 1800 }, changes);
  return { ...forecast, ...Object.fromEntries(forecast.margins.map((each) => [each.limit, each])), window, line };
}

describe('the deposition limit', () => {
  it('is not kept under the safe margin, and is worth an alarm ahead only once solids would settle', () => {
    expect([1.7, 1.52, 1.4].map((speed) => judged(speed).deposition.state)).toEqual(['kept', 'possible', 'passed']);
  });

  it("allows for a calibration's error", () => {
    const { deposition, window } = judged(1.7, {}, { depositAllowance: 1.1 });
    expect(deposition.state).not.toBe('kept');
    expect(window.lowest.flow_m3_s).toBeCloseTo(1.1 * 1.1 * 1.5 * AREA, 9);
  });

  it("goes by the best estimate, and is as uncertain as the deposit velocity's range", () => {
    const { deposition } = judged(1.8, {}, { depositSigma: 0.25 });
    expect(deposition.state).toBe('kept');
    expect(deposition.sigma).toBeCloseTo(1.2 * 0.25, 2);
  });
});

describe('a bed', () => {
  const lying = (trend) => ({
    bed: { at: 4000, deepest: 0.1, mass: 2e4, probability: 0.8, trend, clearingFlow: 1.5 * AREA },
  });

  it('that is not going calls for more flow, whatever the margin', () => {
    const { bed, verdict } = judged(2, {}, lying('steady'));
    expect([verdict, bed.at_m, bed.probability]).toEqual(['passed', 4000, 0.8]);
    expect(bed.remedy.to).toBeGreaterThan(1.05 * 2 * AREA);
    expect(judged(2, {}, lying('clearing')).verdict).toBe('kept');
  });

  it('takes its friction with it when the flow sweeps it out', () => {
    // The snapshot has the friction of a full bed, which the monitor has not seen yet.
    const { steps, line } = judged(1.2, {}, {}, { flow_m3_s: 2 * AREA });
    const clean = steadyPressures(line, 2 * AREA, { contents: [{ to: 10_000, density: 2000 }], outletPressure: 5e5 });
    expect(steps[0].inlet_pressure_pa / clean.inletPressure).toBeCloseTo(1, 2);
  });
});

it('a thick slurry must stay over the velocity at which it turns laminar', () => {
  const { window, ...limits } = judged(2, { slurry: { ...SOLIDS, yieldStress: '20 Pa', plasticViscosity: '20 cP' } });
  expect(limits['laminar-flow'].state).toBe('passed');
  expect(window.lowest.flow_m3_s).toBeCloseTo(25 * Math.sqrt(20 / 2000) * AREA, 9);
});

it('a limit that only one way of controlling the outlet would pass is possible, and no more', () => {
  // At less flow, a valve at one opening would take 0.55 MPa less.
  const stateWith = (control) =>
    judged(2, { pipe: pipe('3.7 MPa'), control }, { outletPressure: 2e6 }, { flow_m3_s: 1.7 * AREA }).overpressure
      .state;
  expect([{ outlet: 'pressure' }, undefined, { outlet: 'opening' }].map(stateWith)).toEqual([
    'passed',
    'possible',
    'kept',
  ]);
});

describe('a remedy', () => {
  it('leaves a summit that is slack now as much to spare as its alarm asks for', () => {
    const profile = points([
      [0, 0],
      [6000, 200],
      [10_000, 0],
    ]);
    const { margin, remedy } = judged(2, { pipe: pipe('20 MPa'), profile })['slack-flow'];
    expect(remedy.to - remedy.from + margin).toBeGreaterThanOrEqual(lowPressureSpare(20e6));
  });

  it('does not fill a summit with an outlet pressure that would overload the pipe below it', () => {
    const profile = points([
      [0, 0],
      [6000, 200],
      [10_000, 0],
    ]);
    const slack = (maxPressure) =>
      judged(
        2,
        { profile, sections: [{ from: '9 km', to: '9.5 km', maxPressure }] },
        { outletPressure: 2e6, batches: BEHIND_WATER },
      );
    expect(slack('9 MPa')['slack-flow'].remedy.change).toBe('outlet-pressure');
    const weak = slack('2.1 MPa');
    expect([weak.overpressure.state, weak['slack-flow'].state]).toEqual(['kept', 'passed']);
    expect(weak['slack-flow'].remedy?.change).not.toBe('outlet-pressure');
  });

  it('thins the feed where less flow would let the solids settle', () => {
    const { overpressure } = judged(
      1.7,
      { pipe: { ...pipe('1.5 MPa'), openOutlet: true } },
      { outletPressure: 0, batches: BEHIND_WATER },
    );
    expect(overpressure.remedy.change).toBe('feed-density');
    expect(overpressure.remedy.to).toBeLessThan(2000);
  });
});
