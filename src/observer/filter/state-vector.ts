import { fingerprint } from '../../fingerprint.ts';
import { elevationAt, type CentrifugalPump, type Line } from '../../physics/line.ts';
import { TUNING } from '../../tuning.ts';
import type { Gauges } from '../sensors/instruments.ts';
import type { Span } from '../sensors/span.ts';
import type { Belief, StateVariable } from './kalman.ts';

/** Shares, unless marked. `prior` and `daily` are sigmas at first and of a day's change, which sets how fast a state follows. */
const SHARED = {
  /** The fluid term against its nominal value: on slurry, on water, its bend between them, and its trend with ln V. */
  slurry: { prior: 0.15, daily: 0.005, min: -0.7, max: 2 },
  water: { prior: 0.15, daily: 0.005, min: -0.5, max: 1 },
  bend: { prior: 0.1, daily: 0.05, min: -1, max: 1 },
  rate: { prior: 0.25, daily: 0.004, min: -2, max: 1 },
  /** What comes and goes of the fluid term within hours, as with temperature. Its noise is learned. */
  viscosity: { prior: 0.005, daily: 0, min: -0.5, max: 0.5 },
  /** The solids term against its nominal value. The published models differ by about this much. */
  solids: { prior: 0.4, daily: 0.004, min: -1, max: 3 },
  /** The solids term of what is entering, against the usual, and the level of the ore that it returns to. */
  feed: { prior: 0.1, daily: 0, min: -0.9, max: 8 },
  ore: { prior: 0.01, daily: 0.07, min: -0.9, max: 3 },
  /** The first density sensor's error, on slurry and on water. */
  slurryDensity: { prior: 0.008, daily: 0.0002, min: -0.04, max: 0.04 },
  waterDensity: { prior: 0.008, daily: 0.0002, min: -0.04, max: 0.04 },
  /** True volume over metered volume. */
  volumeScale: { prior: 0.012, daily: 0.002, min: -0.1, max: 0.1 },
  /** How much later fronts come: as a share of their way where all friction is the solids', and of a density sensor's usual delay. */
  slip: { prior: 0.15, daily: 0.02, min: -0.5, max: 0.5 },
  delay: { prior: 1, daily: 0.1, min: -3, max: 3 },
  /** These two belong to the moment: an error that all spans share, and the true flow. */
  common: { prior: 0.008, daily: 0, min: -Infinity, max: Infinity },
  flow: { prior: 0.3, daily: 0, min: -Infinity, max: Infinity },
};

const T = {
  /** One span's friction against the line's, which takes hours to follow a change, and how that differs on water. */
  own: { prior: 0.08, daily: 0.002, min: -0.7, max: 2 },
  ownWater: { prior: 0.025, daily: 0.002, min: -2, max: 2 },
  /** A pressure offset, as a share of the pressure limit. */
  offset: { prior: 0.001, daily: 0.00002, min: -0.02, max: 0.02 },
  /** A meter's gain against the others', wide enough for two to differ by 10 %, and its zero in m/s. */
  bias: { prior: 0.04, daily: 0.0002, min: -0.095, max: 0.095 },
  zero: { prior: 0.01, daily: 0.00005, min: -0.05, max: 0.05 },
  /** A pump's head against its curve, the change of that from one end of the curve to the other, and its derating. */
  head: { prior: 0.15, daily: 0.004, min: -0.9, max: 1 },
  headTrend: { prior: 0.15, daily: 0.002, min: -1, max: 1 },
  derating: { prior: 0.5, daily: 0.01, min: -1, max: 4 },
  /** A further density sensor's reading against the first one's. */
  density: { prior: 0.02, daily: 0.001, min: -0.1, max: 0.1 },
};

/** A state that is zero until the time update or an accepted fault gives it a value. */
const UNUSED = { prior: 0, daily: 0, min: -Infinity, max: Infinity };

/** The grind is carried along the line in this many parcels. */
export const GRIND_PARCELS = 12;

/** Everything that the filter learns about one line, and where each quantity is found in it. docs/observer.md lists them. */
export class StateVector {
  readonly variables: StateVariable[] = [];
  readonly shared: Readonly<Record<keyof typeof SHARED, number>>;
  /** The feed as it was when each parcel entered, from the inlet on. */
  readonly parcels: readonly number[];
  /** By span: its friction against the line's, how that differs on water, and the grind of what it holds. */
  readonly own: readonly number[];
  readonly ownWater: readonly number[];
  readonly grind: readonly number[];
  /** By tap. */
  readonly offset: readonly number[];
  /** By meter. */
  readonly bias: readonly number[];
  readonly zero: readonly number[];
  /** By pump: its head against its curve, the trend of that along the curve, its derating, and the grind that it pumps. */
  readonly head: readonly number[];
  readonly headTrend: readonly number[];
  readonly derating: readonly number[];
  readonly pumpGrind: readonly number[];
  /** By density sensor after the first. */
  readonly density: readonly number[];
  /** By balance: what the model misses for some minutes on end, as a share of the balance's size. */
  readonly misfit: readonly number[];
  /** The faults. By span and by pump as a share, by `Gauge.index` in its own unit, and a leak in m³/s and metres. */
  readonly restriction: readonly number[];
  readonly wear: readonly number[];
  readonly error: Readonly<Record<number, number>>;
  readonly leak: number;
  readonly leakAt: number;

  constructor(line: Line, all: Gauges, spans: readonly Span[], pumps: readonly CentrifugalPump[]) {
    const { gauges, taps, meters, densitometers } = all;
    const slurry = slurryKey(line);
    const add = (key: string, belief: Belief): number => this.variables.push({ key, ...belief }) - 1;
    const each = (name: string, keys: readonly string[], belief: Belief): number[] =>
      keys.map((key) => add(`${name} ${key}`, belief));
    const shared = Object.entries(SHARED).map(([name, belief]) => [name, add(`${name} ${slurry}`, belief)]);
    const spanKeys = spans.map((span) => spanKey(line, span));
    const [meterKeys, densityKeys] = [meters, densitometers.slice(1)].map((some) => some.map(({ key }) => key));
    const pumpKeys = pumps.map(({ id, waterCurve, ratedSpeed, discharge }) =>
      fingerprint([slurry, id, waterCurve, ratedSpeed, gauges[discharge].key]),
    );
    const area = Math.min(...meters.map(({ limits }) => limits.scale)) / TUNING.line.ordinarySpeed;

    this.shared = Object.fromEntries(shared) as StateVector['shared'];
    this.parcels = Array.from({ length: GRIND_PARCELS + 1 }, (_, i) => add(`parcel ${i} ${slurry}`, UNUSED));
    this.own = each('span', spanKeys, T.own);
    this.ownWater = each('span-water', spanKeys, T.ownWater);
    this.grind = each('grind', spanKeys, UNUSED);
    this.offset = taps.map((tap) => add(`offset ${tap.key}`, scaled(T.offset, tap.limits.scale)));
    this.bias = each('bias', meterKeys, T.bias);
    this.zero = each('zero', meterKeys, scaled(T.zero, area));
    this.head = each('head', pumpKeys, T.head);
    this.headTrend = each('head-trend', pumpKeys, T.headTrend);
    this.derating = each('derating', pumpKeys, T.derating);
    this.pumpGrind = each('pump-grind', pumpKeys, UNUSED);
    this.density = each('density', densityKeys, T.density);
    this.misfit = each('misfit', [...spanKeys, ...meterKeys, ...pumpKeys, ...densityKeys], UNUSED);
    this.restriction = each('restriction', spanKeys, UNUSED);
    this.wear = each('wear', pumpKeys, UNUSED);
    const sensors = [...taps, ...meters, ...densitometers];
    this.error = Object.fromEntries(sensors.map(({ index, key }) => [index, add(`error ${key}`, UNUSED)]));
    this.leak = add(LEAK_KEYS.size, UNUSED);
    this.leakAt = add(LEAK_KEYS.place, { ...UNUSED, min: 0, max: line.length });
  }

  /** The states that a reset of friction forgets. */
  get friction(): number[] {
    const { slurry, water, bend, rate, viscosity, solids, feed, ore } = this.shared;
    return [slurry, water, bend, rate, viscosity, solids, feed, ore, ...this.parcels, ...this.own, ...this.ownWater];
  }
}

export const LEAK_KEYS = { size: 'leak', place: 'leak-at' };

/** Names what the nominal friction of the whole line rests on. A longer line keeps it. */
export function slurryKey({ slurry, sections: [first] }: Line): string {
  const { carrierDensity, carrierViscosity, solids, bingham, frictionModel } = slurry;
  const grains = solids && [solids.density, solids.d50, solids.finesFraction, solids.sizeSpread];
  const rheology = bingham && [bingham.yieldStress, bingham.plasticViscosity];
  return fingerprint([
    carrierDensity,
    carrierViscosity,
    grains,
    rheology,
    frictionModel,
    first.diameter,
    first.roughness,
  ]);
}

function spanKey(line: Line, { upstream, downstream, from, to }: Span): string {
  const inside = ({ at }: { at: number }): boolean => at > from && at < to;
  const pipes = line.sections.filter((section) => section.from < to && section.to > from);
  return fingerprint([
    slurryKey(line),
    [upstream.key, downstream.key, to],
    pipes.map((pipe) => [Math.min(to, pipe.to), pipe.diameter, pipe.roughness]),
    [from, ...line.profile.filter(inside).map(({ at }) => at), to].map((at) => [at, elevationAt(line, at)]),
    line.stations.filter(inside).map(({ at }) => at),
  ]);
}

function scaled({ prior, daily, min, max }: Belief, scale: number): Belief {
  return { prior: prior * scale, daily: daily * scale, min: min * scale, max: max * scale };
}
