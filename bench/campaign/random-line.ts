import { stringify } from 'yaml';
import { parseConfig } from '../../config/load.ts';
import { Closures } from '../../simulators/plant/settling/closures.ts';
import { BED_KINDS, lawsOf } from '../../simulators/plant/settling/laws.ts';
import { Random } from '../../simulators/random.ts';
import { Simulation } from '../../simulators/simulation.ts';
import { boreArea } from '../../src/physics/line.ts';
import { addCentrifugalPumps } from './pumps.ts';

/** The ranges that each service is drawn from. Lengths are in m, bores in mm, grains in µm and shares in per cent. */
const SERVICES = {
  tailings: {
    length: [2000, 15_000],
    bore: [200, 600],
    solidsDensity: [2600, 3100],
    d50: [90, 260],
    fines: [42, 15],
    concentration: [15, 30],
    wander: [0.01, 0.06],
    grindWander: [0.04, 0.1],
  },
  sand: {
    length: [800, 4000],
    bore: [300, 750],
    solidsDensity: [2630, 2670],
    d50: [220, 600],
    fines: [8, 1],
    concentration: [10, 22],
    wander: [0.05, 0.25],
    grindWander: [0.04, 0.1],
  },
  concentrate: {
    length: [8000, 150_000],
    bore: [180, 500],
    solidsDensity: [4100, 5000],
    d50: [30, 60],
    fines: [85, 62],
    concentration: [22, 30],
    wander: [0.005, 0.02],
    grindWander: [0.02, 0.05],
  },
};

/** The least is one discharge gauge and an open end. A concentrate line ends in a choke, so it has a gauge there too. */
const INSTRUMENTS = ['least', 'usual', 'full'];
const BOOSTER_SPACING = 90_000;
/** Pa. The hoop stress that sizes the wall. */
const WALL_STRESS = 250e6;

const metres = (value) => `${Number(value.toFixed(1))} m`;
const chance = (random, share) => random.between(0, 1) < share;
const pick = (random, list) => list[Math.floor(random.between(0, list.length))];
const yamlOf = (entry) =>
  stringify({ lines: [entry], metrics: { every: '60 s' } }, { collectionStyle: 'flow', lineWidth: 120 });
const lineOf = (entry) => parseConfig(yamlOf(entry), 'campaign.yaml').lines[0];

/**
 * Line `number` of the campaign: its config, and how the real thing differs from it. Any 18 lines in a row hold each
 * service with each set of instruments, with and without a configured deposit velocity, and each kind of bed
 * with each service and each set of instruments. `own` replaces some of the service's ranges, or gives its `profile`
 * as a function of the random numbers and the length.
 */
export function randomLine(number, seed, own = {}) {
  const random = new Random(1000 * seed + number);
  const service = Object.keys(SERVICES)[(number - 1) % 3];
  const instruments = INSTRUMENTS[Math.floor((number - 1) / 3) % 3];
  const bed = BED_KINDS[[1, 3, 9].reduce((sum, each) => sum + Math.floor((number - 1) / each), 0) % 3];
  const configured = number % 2 === 0;
  const ranges = { ...SERVICES[service], ...own };
  const [shortest, longest] = ranges.length;
  const length = 100 * Math.round((shortest * (longest / shortest) ** random.between(0, 1)) / 100);
  const open = service !== 'concentrate';
  const entry = {
    id: `line-${number}`,
    ...pipeOf(random, ranges, length, open),
    profile: (ranges.profile ?? (open ? rampOf : hillsOf))(random, length),
    slurry: slurryOf(random, ranges, !open && chance(random, 0.25)),
  };
  addInstruments(random, entry, length, instruments, open);
  const every = pick(random, ranges.every ?? (length > 40_000 ? [5, 10] : [2, 5, 10, 10]));
  const options = {
    laws: { bed, seed: Math.floor(random.between(0, 1e6)) },
    seed: 1000 * seed + number,
    every,
    imperfections: imperfectionsOf(random, ranges),
  };

  const unrated = new Simulation(lineOf(entry), options);
  // A loop test's figure is near the truth, and is more often too low than too high.
  const stated = configured ? random.between(0.82, 1.05) : 1;
  const { line, normal } = unrated;
  const laws = lawsOf(options.laws);
  const closures = new Closures(line, line.slurry.solids, normal.concentration, options.imperfections, laws);
  options.laws.depositVelocity = closures.depositVelocity(line.sections[0], 0);
  if (configured) entry.deposition = { velocity: `${(stated * options.laws.depositVelocity).toFixed(2)} m/s` };
  const { bingham } = line.slurry;
  const transition = bingham ? 25 * Math.sqrt(bingham.yieldStress / normal.density) : 0;
  const least = Math.max(Math.max(1, stated) * normal.depositFlow, transition * boreArea(line.sections[0].diameter));
  options.flow = random.between(1.28, 1.45) * least;
  rate(entry, options, random.between(1.3, 1.6));
  // Half of the least instrumented lines have no curve for their pump.
  if (open && (instruments !== 'least' || chance(random, 0.5)))
    addCentrifugalPumps(random, entry, new Simulation(lineOf(entry), options), bed === 'slow');
  const traits = { service, instruments, bed, configured, fixedSpeed: service === 'sand' && chance(random, 0.5) };
  return { number, traits, stated, yaml: yamlOf(entry), line: lineOf(entry), options, random };
}

function pipeOf(random, ranges, length, openOutlet) {
  const bore = Math.round(random.between(length > 40_000 ? 350 : ranges.bore[0], ranges.bore[1]));
  const [from, to] = [random.between(0.1, 0.4), random.between(0.5, 0.9)].map((share) => metres(share * length));
  const roughness = `${random.between(0.02, 0.1).toFixed(3)} mm`;
  return {
    pipe: { innerDiameter: `${bore} mm`, roughness, wallThickness: '50 mm', maxPressure: '200 MPa', openOutlet },
    sections: chance(random, 0.25) ? [{ from, to, innerDiameter: `${Math.round(0.93 * bore)} mm` }] : [],
  };
}

/** A coarser grind has fewer fines. */
function slurryOf(random, ranges, bingham) {
  const coarseness = random.between(0, 1);
  const along = ([from, to]) => from + coarseness * (to - from);
  return {
    solidsDensity: `${random.between(...ranges.solidsDensity).toFixed(0)} kg/m3`,
    d50: `${along(ranges.d50).toFixed(0)} um`,
    fines: `${along(ranges.fines).toFixed(0)} %`,
    concentration: `${random.between(...ranges.concentration).toFixed(1)} %`,
    ...(bingham && { yieldStress: `${random.between(1, 3).toFixed(1)} Pa`, plasticViscosity: '8 cP' }),
  };
}

/** Ground that climbs unevenly to an open end. */
function rampOf(random, length) {
  const legs = Math.round(random.between(3, 10));
  const grade = random.between(0.001, 0.012);
  let height = 100;
  return Array.from({ length: legs + 1 }, (_, index) => {
    height += (grade * random.between(index === legs ? 1 : -0.5, 2.5) * length) / legs;
    return [metres((index * length) / legs), metres(height)];
  });
}

function hillsOf(random, length) {
  const legs = Math.round(random.between(6, 30));
  const hill = Math.min(150, (random.between(0.01, 0.1) * length) / legs);
  const fall = random.between(-0.002, 0.006);
  let height = 0;
  return Array.from({ length: legs + 1 }, (_, index) => {
    const at = index === 0 || index === legs ? index : index + random.within(0.3);
    height = 0.8 * height + random.within(hill);
    return [metres((at * length) / legs), metres(2000 + height - (fall * at * length) / legs)];
  });
}

function addInstruments(random, entry, length, instruments, open) {
  const [fewest, most] = { least: [1, 2], usual: [2, 5], full: [4, 10] }[instruments];
  const spans = Math.floor(random.between(fewest, most));
  const places = Array.from({ length: spans + 1 }, (_, index) => {
    const share = (index + (index % spans === 0 ? 0 : random.within(0.25))) / spans;
    return metres(Math.min(open ? 0.97 : 1, share) * length);
  }).slice(0, open && instruments === 'least' ? 1 : undefined);
  const boosted = spans > 1 && length > BOOSTER_SPACING ? places[Math.round(spans / 2)] : undefined;
  const taps = places.flatMap((at) =>
    at === boosted ? ['upstream', 'downstream'].map((side) => ({ at, side })) : { at },
  );
  const piston = !open && chance(random, 0.5);
  const meter = (tag, kind, at) => ({ tag, kind, at: metres(at), unit: kind === 'flow' ? 'm3/h' : 'kg/m3' });
  entry.sensors = [
    ...taps.map((tap, index) => ({ tag: `PT-${index + 1}`, kind: 'pressure', unit: 'kPa', ...tap })),
    piston ? { tag: 'SC-1', kind: 'speed', unit: 'rpm' } : meter('FT-1', 'flow', 0),
    meter('DT-1', 'density', 0),
    ...(instruments === 'full' || (instruments === 'usual' && !open) ? [meter('FT-2', 'flow', length)] : []),
    ...(instruments === 'full' ? [meter('DT-2', 'density', length)] : []),
    ...(chance(random, 0.3) ? [{ tag: 'XS-1', kind: 'status', role: 'pump-running' }] : []),
  ];
  if (piston) entry.pumps = [{ id: 'P-1', type: 'piston', strokes: 'SC-1', displacement: '47 L' }];
  entry.stations = boosted ? [{ id: 'PS-2', kind: 'booster', at: boosted }] : [];
}

/** The pressure limit and the wall are sized for the duty, which in turn keeps its distance from the limit. */
function rate(entry, options, safety) {
  for (let round = 0; round < 4; round++) {
    const limit = Math.max(2e6, safety * new Simulation(lineOf(entry), options).normal.peakPressure);
    const wall = Math.max(6, (limit * parseFloat(entry.pipe.innerDiameter)) / (2 * WALL_STRESS));
    entry.pipe.maxPressure = `${(limit / 1e6).toFixed(1)} MPa`;
    entry.pipe.wallThickness = `${wall.toFixed(1)} mm`;
  }
}

function imperfectionsOf(random, ranges) {
  return {
    waveSpeed: random.between(0.9, 1.02),
    spanFriction: 0.06,
    slurryFriction: random.between(0.95, 1.15),
    depositVelocity: random.between(0.85, 1.15),
    settles: true,
    wander: random.between(...ranges.wander),
    grindWander: random.between(...ranges.grindWander),
    temperatureSwing: random.between(1, 6),
    noise: {
      pressure: random.between(0.0003, 0.0015),
      flow: random.between(0.002, 0.008),
      density: random.between(0.002, 0.005),
      speed: 0.001,
    },
    bias: { pressure: 0.002, flow: 0.02, density: 0.005, speed: 0 },
    quantum: pick(random, [0.1, 0.5, 2]),
  };
}
