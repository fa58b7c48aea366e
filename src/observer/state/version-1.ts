import type { Line } from '../../physics/line.ts';
import { Route } from '../../physics/waterhammer/route.ts';
import { TUNING } from '../../tuning.ts';
import { FrictionTable, newShape } from '../contents/friction-table.ts';
import { parcelVolumeOf, type ParcelsState } from '../contents/parcels.ts';
import type { PlacedFaults } from '../diagnosis/fault-states.ts';
import { KalmanFilter, type FilterState } from '../filter/kalman.ts';
import { newHistory } from '../filter/noise.ts';
import { StateVector } from '../filter/state-vector.ts';
import { newCadence, type Cadence } from '../sensors/cadence.ts';
import type { GaugeState } from '../sensors/gauge-state.ts';
import { Instruments } from '../sensors/instruments.ts';
import type { Signal } from '../sensors/signal.ts';
import { spansBetween } from '../sensors/span.ts';
import type { WaveSpeedState } from '../waves/wave-speed.ts';
import type { ObserverState } from './observer-state.ts';
import { pipeKey } from './pipe-key.ts';

/** What release 0.1.0 stored of what it had learned. */
export interface LearnedV1 {
  readonly time: number;
  readonly flow: number;
  readonly parcels?: Omit<ParcelsState, 'volume'>;
  readonly waveSpeed: WaveSpeedState;
  readonly baselines: Omit<FilterState, 'priors'>;
  /** By span, and then by meter. */
  readonly balances: readonly { readonly learnedFor: number }[];
  readonly operation: { readonly stopped: boolean; readonly stillFor: number; readonly usualSpeed: number };
}

/** The parts of its copy of the whole observer that still have a use. */
export interface ObserverV1 {
  /** It has only the fields that a line had then. */
  readonly line: Line;
  readonly cadence: Cadence;
  readonly resumeFrom: number;
  readonly instruments: { readonly gauges: readonly GaugeV1[] };
  readonly diagnosis: { readonly suspects: readonly { cause: string; place: number; size: number; spread: number }[] };
}

interface GaugeV1 extends GaugeState {
  readonly texture: Signal & { pace: number; grain: number; loudestBend: number };
  readonly implausible: boolean;
  readonly quarantined: boolean;
}

/** The places of the alarms that stood, by their cause. */
export interface StandingV1 {
  readonly beds: readonly number[];
  readonly leak?: number;
}

/** `current` supplies the fields that a line has gained since. What no longer fits it is dropped as after any edit. */
export function fromVersion1(learned: LearnedV1, old: ObserverV1, standing: StandingV1, current: Line): ObserverState {
  const line = completed(old.line, current);
  const route = new Route(line);
  const instruments = new Instruments(line, 0, () => ({ value: 0, sigma: 0 }));
  const spans = spansBetween(instruments.taps, route);
  const states = new StateVector(line, instruments, spans, []);

  // An open outlet was no tap then, so the span up to it had no states.
  const real = (indices: readonly number[], count: number): number[] => indices.slice(0, Math.max(0, count));
  const taps = instruments.taps.filter(({ virtual }) => !virtual).length;
  const { slurry, water, bend, rate, slurryDensity, waterDensity, volumeScale, flow, common } = states.shared;
  const own = real(states.own, taps - 1);
  const order = [slurry, water, bend, rate, slurryDensity, waterDensity, volumeScale, flow, common];
  order.push(...own, ...real(states.ownWater, taps - 1), ...real(states.offset, taps), ...states.bias, ...states.zero);
  const variables = order.map((i) => states.variables[i]);
  const baselines = {
    ...learned.baselines,
    keys: variables.map(({ key }) => key),
    priors: variables.map(({ prior }) => prior),
  };
  const filter = new KalmanFilter(states.variables, [], baselines);
  const speed = Math.abs(learned.flow) / route.area[0];
  if (learned.balances.some(({ learnedFor }) => learnedFor > 0)) splitFriction(filter, states, line, learned, speed);

  const histories = [...own, ...states.bias].map(
    (state, i) =>
      [states.variables[state].key, { ...newHistory(), learnedFor: learned.balances[i].learnedFor }] as const,
  );

  const time = Number.isNaN(learned.time) ? old.resumeFrom : learned.time;
  const { stopped, stillFor, usualSpeed } = learned.operation;
  const gauges = old.instruments.gauges.map((gauge, i) => [instruments.gauges[i].key, gaugeOf(gauge)] as const);
  return {
    lasting: {
      cadence: { ...newCadence(), ...old.cadence, time },
      cycleTime: time,
      flow: learned.flow,
      pipe: pipeKey(line),
      waveSpeed: learned.waveSpeed,
      instruments: { gauges: Object.fromEntries(gauges), watchedSince: time },
      operation: { mode: stopped ? 'stopped' : 'running', stillFor, usualSpeed },
      contents: {
        parcels: learned.parcels && {
          ...learned.parcels,
          volume: parcelVolumeOf(route.volume[route.segments], learned.parcels.density.length),
        },
        volumeScale: 1 + filter.values[volumeScale],
        undecided: {},
      },
      learning: {
        filter: filter.save(),
        histories: Object.fromEntries(histories),
        active: false,
      },
      faults: faultsOf(standing, old, line),
    },
  };
}

function completed(old: Line, current: Line): Line {
  const solids = old.slurry.solids && { ...current.slurry.solids, ...old.slurry.solids };
  const sensors = old.sensors.map((sensor) => ({
    ...current.sensors.find(({ tag }) => tag === sensor.tag),
    ...sensor,
  }));
  return { ...current, ...old, slurry: { ...current.slurry, ...old.slurry, solids }, sensors, pumps: [] };
}

/**
 * Friction was learned against one heavy liquid. This keeps it as it was at the last flow, and leaves open how much of
 * it is the solids term.
 */
function splitFriction(filter: KalmanFilter, states: StateVector, line: Line, learned: LearnedV1, speed: number): void {
  const { solids, carrierDensity, concentration = 0 } = line.slurry;
  if (!solids) return;
  const contrast = solids.density - carrierDensity;
  const density = Math.max(carrierDensity + concentration * contrast, ...(learned.parcels?.density ?? []));
  const shape = newShape();
  new FrictionTable(line, line.sections[0]).read(density, speed, shape);
  const [solidsTerm, fluidTerm] = [shape.solidsShare * shape.ratio, (1 - shape.solidsShare) * shape.ratio];
  if (solidsTerm === 0) return;

  const { shared } = states;
  const { values } = filter;
  const loading = (density - carrierDensity) / contrast / TUNING.line.ordinaryConcentration;
  const onSlurry =
    values[shared.slurry] +
    values[shared.rate] * Math.log(Math.max(speed, TUNING.line.leastSpeed) / TUNING.line.ordinarySpeed);
  const factor = 1 + loading * onSlurry + (1 - loading) * (values[shared.water] - loading * values[shared.bend]);
  const share = (factor * (1 - fluidTerm)) / solidsTerm - 1;
  filter.assume(shared.solids, Math.max(-1, share));
  for (const state of states.own) filter.assume(state, values[state] / shape.ratio);
  // What the solids term gains, the fluid term loses.
  const slurry = values[shared.slurry];
  filter.apply({
    to: shared.slurry,
    states: [shared.slurry, shared.solids],
    slopes: [1, -solidsTerm / (fluidTerm * loading)],
  });
  filter.assume(shared.slurry, slurry);
}

function gaugeOf(old: GaugeV1): Partial<GaugeState> {
  const { cadence, counts, condition, error, value, time, raw, level, changedAt, spikes, spiking } = old;
  const { pace, grain, loudestBend, ...signal } = old.texture;
  const trust = old.implausible ? 'implausible' : error !== 0 ? 'biased' : 'trusted';
  return {
    ...{ cadence, counts, condition, trust, error, value, time, raw, level, changedAt, spikes, spiking },
    ...{
      outOfRangeSince: old.outOfRangeSince,
      outOfRangeRun: old.outOfRangeRun,
      usable: old.usable && !old.quarantined,
    },
    signal: { ...signal, recentStep: pace, usualStep: grain, largestBend: loudestBend },
  };
}

/** Beds and leaks were not remembered then, but found anew each time. Their alarms say where they were. */
function faultsOf(standing: StandingV1, old: ObserverV1, line: Line): PlacedFaults {
  const suspect = (cause: string): ObserverV1['diagnosis']['suspects'][number] | undefined =>
    old.diagnosis.suspects.find((each) => each.cause === cause);
  const rise = suspect('bed')?.size ?? 0;
  const { size = 0, spread = line.length / 2 } = suspect('leak') ?? {};
  return {
    beds: { beds: standing.beds.map((at) => ({ from: at - 1, to: at + 1, rise })) },
    leak: { leak: standing.leak === undefined ? undefined : { size, at: standing.leak, spread } },
  };
}
