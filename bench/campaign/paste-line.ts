import { stringify } from 'yaml';
import { parseConfig } from '../../config/load.ts';
import { TYPICAL } from '../../simulators/imperfections.ts';
import { Random } from '../../simulators/random.ts';
import { GRAVITY } from '../../src/physics/constants.ts';
import { boreArea } from '../../src/physics/line.ts';

/** Paste lines are numbered from here, so that adding one changes no other line. */
export const FIRST_PASTE_LINE = 1001;

const metres = (value) => `${Math.round(value)} m`;

/** A backfill line: a surface pipe, a borehole, and a level whose friction holds the column up. */
export function pasteLine(number, seed) {
  const random = new Random(1000 * seed + number);
  const diameter = random.between(0.15, 0.25);
  const [yieldStress, viscosity] = [random.between(120, 350), random.between(0.2, 0.9)];
  const [speed, concentration] = [random.between(0.7, 1.4), random.between(0.46, 0.53)];
  const gradient = (4 * (1.17 * yieldStress + (8 * viscosity * speed) / diameter)) / diameter;
  const [surface, below] = [random.between(150, 500), random.between(900, 2200)].map(Math.round);
  const weight = (1000 + 1850 * concentration) * GRAVITY;
  const depth = Math.round(Math.min(below / 2, (random.between(0.45, 0.6) * gradient * below) / weight));
  const length = surface + below;
  const highest = Math.max(gradient * length - weight * depth, gradient * (below - depth));
  const places = [0, surface - 10, surface + depth + 10, surface + (depth + below) / 2];
  const instruments = ['usual', 'least'][(number - FIRST_PASTE_LINE) % 2];
  const entry = {
    id: `line-${number}`,
    pipe: {
      innerDiameter: `${Math.round(1000 * diameter)} mm`,
      wallThickness: '15 mm',
      roughness: '0.05 mm',
      maxPressure: `${((random.between(1.55, 1.75) * highest) / 1e6).toFixed(1)} MPa`,
      openOutlet: true,
    },
    profile: [
      [0, 0],
      [surface, 0],
      [surface + depth, -depth],
      [length, -depth],
    ].map((point) => point.map(metres)),
    slurry: {
      solidsDensity: '2850 kg/m3',
      d50: `${Math.round(random.between(20, 60))} um`,
      concentration: `${(100 * concentration).toFixed(1)} %`,
      yieldStress: `${Math.round(yieldStress)} Pa`,
      plasticViscosity: `${viscosity.toFixed(2)} Pa.s`,
      settingTime: '4 h',
    },
    operation: { flow: `${Math.round(3600 * speed * boreArea(diameter))} m3/h` },
    sensors: [
      ...(instruments === 'least' ? [places[0], places[2]] : places).map((at, i) => {
        return { tag: `PT-${i + 1}`, kind: 'pressure', at: metres(at), unit: 'kPa' };
      }),
      { tag: 'FT-1', kind: 'flow', at: '0 m', unit: 'm3/h' },
      { tag: 'DT-1', kind: 'density', at: '0 m', unit: 'kg/m3' },
    ],
  };
  const yaml = stringify({ lines: [entry], metrics: { every: '60 s' } }, { collectionStyle: 'flow', lineWidth: 120 });
  const imperfections = {
    ...TYPICAL,
    slurryFriction: random.between(0.85, 1.15),
    wander: random.between(0.003, 0.012),
  };
  const options = { seed: 1000 * seed + number, every: 10, imperfections };
  const traits = { service: 'paste', instruments, bed: 'no', configured: false };
  return { number, traits, stated: 1, yaml, line: parseConfig(yaml, 'campaign.yaml').lines[0], options, random };
}
