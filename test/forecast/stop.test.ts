import { describe, expect, it } from 'vitest';
import { restartSentences } from '../../src/alarms/messages/outlook.ts';
import { Wording } from '../../src/alarms/wording.ts';
import { outlookOf } from '../../src/forecast/what-if.ts';
import { GRAVITY } from '../../src/physics/constants.ts';
import { boreArea } from '../../src/physics/line.ts';
import { lineWith, points } from '../simulators/lines.ts';
import { steadySnapshot } from '../support/snapshots.ts';

const [LENGTH, BORE] = [10_000, 0.25];
const [AREA, VOLUME] = [boreArea(BORE), boreArea(BORE) * LENGTH];
/** Both are 30 % solids by volume, at 1600 kg/m3. */
const SAND = { solidsDensity: '3000 kg/m3', carrierDensity: '1000 kg/m3', d50: '300 um', concentration: '30 %' };
const GEL = {
  ...SAND,
  d50: '40 um',
  gelStrength: [
    ['0 h', '10 Pa'],
    ['9 h', '10 Pa'],
  ],
};
const BED = {
  bedFraction: 0.1,
  bed: { at: 4000, deepest: 0.1, mass: 0.1 * 0.6 * 3000 * VOLUME, trend: 'clearing', clearingFlow: 2 * AREA },
};

function stopOf(slurry, keys, more) {
  const line = lineWith({ slurry, deposition: { velocity: '2 m/s' }, ...keys });
  const given = steadySnapshot(line, { flow: 2.5 * AREA, outletPressure: 3e5, batches: [[LENGTH, 1600]], ...more });
  const { stop } = outlookOf(given, { margin: 0.1, mayStand: 1800 });
  return { ...stop, words: restartSentences(stop, new Wording(line, 'metric')).filter(Boolean).join(' ') };
}

describe('a gel', () => {
  const GELLED = (4 * 10 * LENGTH) / BORE;

  it.each([0, 150, -40])('restarts against its strength and its weight on a rise of %d m', (rise) => {
    const { restart, settled, words } = stopOf(GEL, {
      profile: points([
        [0, 0],
        [LENGTH, rise],
      ]),
    });
    expect(restart.pressure_pa).toBeCloseTo(3e5 + GELLED + 1600 * GRAVITY * rise, -1);
    expect([restart.verdict, settled]).toEqual(['kept', undefined]);
    expect(words).toContain('within what is allowed');
  });

  it('is restarted by each station for its own stretch', () => {
    const { restart } = stopOf(
      GEL,
      { stations: [{ id: 'PS-2', kind: 'booster', at: '2 km' }] },
      { jumps: { 'PS-2': 2.6e6 } },
    );
    expect(restart.at_m).toBe(2000);
    expect(restart.pressure_pa).toBeCloseTo(3e5 + 0.8 * GELLED, -1);
  });

  it('cannot restart a pipe that is too weak further on', () => {
    const { restart, longest_stop_s } = stopOf(GEL, {
      sections: [{ from: '5 km', to: '10 km', maxPressure: '1 MPa' }],
    });
    expect([restart.verdict, longest_stop_s]).toEqual(['passed', 0]);
  });

  it('is not called restartable on a strength that was never measured', () => {
    const { restart, words } = stopOf({ ...GEL, gelStrength: undefined });
    expect(restart.verdict).toBe('unknown');
    expect(words).toMatch(/roughly.*not known whether the line would restart/);
  });

  it('is not called restartable over a bed, whose solids count and take more water to flush', () => {
    const [clean, over] = [stopOf(GEL), stopOf(GEL, {}, BED)];
    expect(over.restart.verdict).toBe('unknown');
    expect(over.words).not.toContain('allowed');
    expect(over.solids_kg / (0.9 * clean.solids_kg + BED.bed.mass)).toBeCloseTo(1, 6);
    // The bed is 6 % of the line's volume in solids, which leave at 30 %.
    expect(over.flush.water_m3 / clean.flush.water_m3).toBeCloseTo(1.2, 6);
  });

  it('holds sand up only if it is strong enough', () => {
    const holding = (stress) =>
      stopOf({
        ...SAND,
        d85: '500 um',
        gelStrength: [
          ['0 h', stress],
          ['9 h', stress],
        ],
      });
    // (2/3π) g d Δρ is 2.1 Pa.
    expect([holding('1.5 Pa').settled?.from, holding('3 Pa').settled?.from]).toEqual(['settling', undefined]);
  });
});

describe('sand', () => {
  it('gets a depth and a sweeping flow, and no restart pressure', () => {
    const { restart, restarts, longest_stop_s, settled, words } = stopOf(SAND);
    expect([restart, restarts, longest_stop_s]).toEqual([undefined, [], undefined]);
    // 30 % by volume packs into half of the bore at 60 %.
    expect(settled.bore_share).toBeCloseTo(0.5, 6);
    expect(settled.depth_m).toBeCloseTo(BORE / 2, 6);
    expect(settled.sweep.flow_m3_s / (2 * AREA)).toBeGreaterThan(1.1);
    expect(settled.sweep.duration_s * settled.sweep.flow_m3_s).toBeCloseTo(1.2 * VOLUME, 3);
    expect(words).toContain('No formula gives the pressure');
    expect(words).not.toContain('allowed');
  });

  it('lies deeper on a bed', () => {
    expect(stopOf(SAND, {}, BED).settled.bore_share).toBeCloseTo(0.55, 6);
  });

  it('is never flushed at a flow that lets it settle', () => {
    expect(stopOf(SAND, {}, { flow: 1.9 * AREA }).flush.flow_m3_s).toBeGreaterThan(2.2 * AREA);
  });

  it('must be flushed first where it would slide into a plug that the pipe cannot push', () => {
    const profile = points([
      [0, 0],
      [1000, 0],
      [1400, 200],
      [LENGTH, 200],
    ]);
    const pipe = { innerDiameter: '250 mm', waveSpeed: '1000 m/s', roughness: '0.05 mm', maxPressure: '5 MPa' };
    const { restart, words } = stopOf(SAND, { profile, pipe });
    // 200 m of plug at 2 μs Cb Δρ g, and the slurry's weight.
    expect(restart.pressure_pa).toBeCloseTo(3e5 + 200 * 0.6 * 2000 * GRAVITY + 1600 * GRAVITY * 200, -2);
    expect(words).toMatch(/needs over .* beyond what is allowed. Flush before any stop/);
  });
});
