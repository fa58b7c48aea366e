import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { parseConfig } from '../../config/load.ts';
import { settledFriction } from '../../src/physics/steady/j-curve.ts';
import { operatingFlow } from '../../src/physics/steady/operating-point.ts';
import { filledWith, steadyPressures } from '../../src/physics/steady/pressures.ts';

const G = 9.80665;
const AREA = Math.PI * 0.05 ** 2;
const lineWith = (keys) => {
  const usual = `
    id: a
    pipe: { innerDiameter: 100 mm, waveSpeed: 1000 m/s, roughness: 0 mm, maxPressure: 5 MPa }
    profile: [[0 m, 0 m], [1000 m, 0 m]]
    slurry: { carrierDensity: 1000 kg/m3, carrierViscosity: 100 cP }`;
  return parseConfig(JSON.stringify({ lines: [{ ...parse(usual), ...parse(keys) }] }), 'a.yaml').lines[0];
};
const SAND = 'slurry: { solidsDensity: 2650 kg/m3, d50: 1 mm, concentration: 20 %, carrierDensity: 1000 kg/m3 }\n';
const holding = (density, outletPressure = 0) => ({ contents: [{ to: 1000, density }], outletPressure, read: () => 1 });

/** Hagen and Poiseuille, over the whole line: Pa for each m³/s. */
const LAMINAR = (128 * 0.1 * 1000) / (Math.PI * 0.1 ** 4);

describe('a steady line', () => {
  it('needs its laminar friction, its lift and its chokes', () => {
    const line = lineWith(`
      profile: [[0 m, 0 m], [1000 m, 40 m]]
      stations: [{ id: c, kind: choke, at: 500 m, loss: [10 L/s, 20 m] }]`);
    const steady = steadyPressures(line, 0.005, holding(1000, 1e5));
    expect(steady.inletPressure).toBeCloseTo(1e5 + 0.005 * LAMINAR + 1000 * G * 45, 3);
    expect(steady.transitTime).toBeCloseTo((1000 * AREA) / 0.005, 6);
  });

  it('weighs each batch where it stands', () => {
    const line = lineWith(`${SAND}profile: [[0 m, 0 m], [500 m, 100 m], [1000 m, 0 m]]`);
    const contents = [
      { to: 500, density: 1400 },
      { to: 1000, density: 1000 },
    ];
    expect(steadyPressures(line, 0, { ...holding(0, 2e6), contents }).inletPressure).toBeCloseTo(
      2e6 + 400 * G * 100,
      3,
    );
  });

  it('is set by its summit where it runs slack, and says what would fill it', () => {
    const line = lineWith('profile: [[0 m, 0 m], [500 m, 100 m], [1000 m, 0 m]]');
    const steady = steadyPressures(line, 0, holding(1000));
    expect(steady.inletPressure).toBeCloseTo(1000 * G * 100 + line.slurry.vapourPressure, 3);
    expect(steady.walk.ifFull[1]).toBeCloseTo(-1000 * G * 100, 3);
    const open = steadyPressures({ ...line, openOutlet: true }, 0, holding(1000));
    expect(open.inletPressure).toBeCloseTo(1000 * G * 100, 3);
  });

  it('conserves solids where water joins', () => {
    const line = lineWith(`${SAND}dilution: [{ id: w, at: 400 m, flow: 10 L/s }]`);
    expect(filledWith(line, { density: 1400 }, 0.03, () => 1)).toEqual([
      { to: 400, density: 1400 },
      { to: 1000, density: expect.closeTo(1300, 9) },
    ]);
  });

  it("runs where a pump's curve crosses its own", () => {
    const line = lineWith(`
      sensors: [{ tag: P, kind: pressure, at: 0 m, unit: kPa }, { tag: F, kind: flow, at: 0 m, unit: L/s }]
      pumps: [{ id: p, discharge: P, flow: F, ratedSpeed: 10 Hz, impellerDiameter: 1 m, waterCurve: [[0 L/s, 50 m], [20 L/s, 30 m]] }]`);
    expect(operatingFlow(line, holding(1000))).toBeCloseTo((1000 * G * 50) / (LAMINAR + 1000 * G * 1000), 6);
    expect(operatingFlow(line, holding(1000, 1e6))).toBeUndefined();
  });
});

describe('a settling line', () => {
  const line = lineWith(`${SAND}deposition: { velocity: 2 m/s }`);

  it('has a knee at its deposit velocity', () => {
    const at = (speed) => settledFriction(line, line.sections[0], { density: 1330 }, speed);
    const total = ({ fluid, solids }) => fluid + solids;
    expect([2, 1.9].map((speed) => at(speed).bedFraction)).toEqual([0, expect.closeTo(0.05, 9)]);
    expect(total(at(1.9)) / total(at(2))).toBeGreaterThan(1.1);
  });
});
