import { clamp } from '../../physics/range.ts';
import { STEP_SECONDS } from '../filter/balance.ts';
import type { KalmanFilter, Move } from '../filter/kalman.ts';
import type { FaultRow } from '../filter/rows.ts';
import type { Gauge } from '../sensors/gauge.ts';
import type { Verdict } from '../sensors/trust.ts';
import type { Cause, Causes, Scene } from './causes.ts';
import type { Change } from './change-points.ts';

const T = {
  /** A fault may change in a step by this share of its size, and an error of the contents, which little shows, by that. */
  walk: 0.08,
  contentsWalk: 0.01,
  /** A fault stands from its limit and so many sigmas, and until it has been under half of that limit for so many s. */
  sigmas: 2.5,
  goneSeconds: 180,
  /** s for which a sensor must have been wrong. Solids can go missing at a further density sensor for that many transits. */
  wrongSeconds: { tap: 180, contents: 180, density: 180, meter: 270 },
  missingTransits: 0.6,
  /** s after which one that does not stand is the new normal, as a pump's head always is. */
  normalSeconds: 4 * 3600,
  /** Until so many s of that have passed, it is expected to change. */
  liveSeconds: 1800,
  /** A tap is faulty from this share of the friction beside it, kept between these shares of the pressure limit. */
  tapShare: 0.08,
  tapBounds: [0.0025, 0.015],
  /** Shares of the flow or density from which a sensor is faulty. A pump is a poorer witness than a second meter. */
  meterShare: 0.02,
  onlyMeterShare: 0.04,
  densityShare: 0.03,
  /** A leak's signature is differentiated by its place over this share of the line. */
  placeStep: 0.02,
} as const;

/** The alarm limits from which a fault stands. */
export interface FaultLimits {
  /** The rise in one span's friction that counts as a bed, and the least share of the flow that counts as a leak. */
  readonly bedRise: number;
  readonly leakFraction: number;
}

/** A fault that has been accepted. Its size is a state of the filter. A stored format. */
export interface OpenFault {
  /** It is large enough, and sure enough, to be told of. */
  stands: boolean;
  /** Seconds for which it has not been, and the line volumes that have been pumped since it began. */
  calmFor: number;
  transits: number;
  readonly rival?: string;
  /** Seconds for which one that stands has been under half of its limit. */
  goneFor?: number;
  /** For a sensor: the error that it was last said to have. */
  applied?: number;
}

/** By the key of the state. */
export type OpenFaults = Partial<Record<string, OpenFault>>;

/** The same by place, so that they outlive a change of sensors. A stored format. */
export interface PlacedFaults {
  /** `rise` is friction over that of a clean span, less one. */
  readonly beds: { readonly beds: readonly { readonly from: number; readonly to: number; readonly rise: number }[] };
  /** In m³/s, and metres from the inlet with the standard deviation of that. */
  readonly leak: { readonly leak?: { size: number; at: number; spread: number; rival?: string } };
}

/** What a step asks of the other stages. */
export interface Corrections {
  readonly verdicts: Verdict[];
  /** What has entered within so many line volumes is denser than it was taken to be, by a share. */
  contents?: { readonly transits: number; readonly share: number; readonly sudden: boolean };
}

/** The faults that have been accepted: each is a state until it has gone, or has become the new normal. */
export class FaultStates {
  private readonly open = new Map<number, OpenFault>();

  constructor(
    private readonly causes: Causes,
    private readonly filter: KalmanFilter,
    private readonly limits: FaultLimits,
    saved: OpenFaults = {},
  ) {
    filter.variables.forEach(({ key }, state) => saved[key] && this.open.set(state, saved[key]));
  }

  /** The faults that stand, by their places. */
  get placed(): PlacedFaults {
    const { states, balances } = this.causes;
    const beds = balances.spans.flatMap(({ from, to, index }) => {
      const rise = this.standing(states.restriction[index])?.size;
      return rise === undefined ? [] : { from, to, rise };
    });
    const leak = this.standing(states.leak);
    const [at, spread] = [this.filter.values[states.leakAt], this.filter.sigma(states.leakAt)];
    return { beds: { beds }, leak: { leak: leak && { ...leak, at, spread } } };
  }

  /** Opens those that stood and whose states are gone, as after a change of sensors or of release. */
  inherit({ beds, leak }: Partial<PlacedFaults>): void {
    const { states, balances } = this.causes;
    const reopen = (state: number, size: number, rival?: string): boolean => {
      if (this.open.has(state)) return false;
      this.filter.reset(state, T.walk * size);
      this.filter.assume(state, size);
      this.open.set(state, { stands: true, calmFor: 0, transits: Infinity, rival });
      return true;
    };
    for (const { from, to, index, measurable } of balances.spans) {
      const old = beds?.beds.find((bed) => bed.from < to && bed.to > from);
      if (old && measurable) reopen(states.restriction[index], Math.max(old.rise, this.limits.bedRise));
    }
    if (!leak?.leak || balances.mass.length < 2 || !reopen(states.leak, leak.leak.size, leak.leak.rival)) return;
    this.filter.reset(states.leakAt, leak.leak.spread);
    this.filter.assume(states.leakAt, leak.leak.at);
  }

  /** The size of a fault that is open, or the place of a leak that is. */
  readonly sizeOf = (state: number): number | undefined =>
    this.open.has(state === this.causes.states.leakAt ? this.causes.states.leak : state)
      ? this.filter.values[state]
      : undefined;

  /** It stands, or was accepted so lately that it may yet. */
  isLive(state: number): boolean {
    return (this.open.get(state)?.calmFor ?? Infinity) < T.liveSeconds;
  }

  /** A fault that stands. */
  standing(state: number): { size: number; rival?: string } | undefined {
    const fault = this.open.get(state);
    return fault?.stands ? { size: this.filter.values[state], rival: fault.rival } : undefined;
  }

  /** The first moves of a time update: faults that are over go into the baselines, and their states become zero. */
  close(scene: Scene): Move[] {
    const { causes, filter, open } = this;
    const { leak, leakAt, bias } = causes.states;
    const moves: Move[] = [];
    const fold = (state: number, host: number, factor: number): void => {
      if (Number.isFinite(factor)) moves.push({ to: host, states: [host, state], slopes: [1, factor] });
      open.delete(state);
    };
    for (const cause of causes.all) {
      const { kind, state, gauge } = cause;
      const fault = open.get(state);
      const sensor = gauge && scene.sensors[gauge.index];
      // Friction that has fallen, and a pump that has got better, are no faults.
      const harmless = (kind === 'span' && filter.values[state] < 0) || (kind === 'pump' && filter.values[state] > 0);
      if (sensor && (sensor.absence > 0 || sensor.error !== fault?.applied)) open.delete(state);
      else if (fault && scene.steady && (harmless || fault.calmFor > T.normalSeconds))
        fold(state, cause.host, causes.perHost(cause, scene));
    }
    if (scene.steady && (open.get(leak)?.calmFor ?? 0) > T.normalSeconds)
      fold(leak, bias[bias.length - 1], -1 / scene.flow);
    const faults = [...causes.all.flatMap(({ kind, state }) => (kind === 'feed' ? [] : state)), leak, leakAt];
    const stale = faults.filter((state) => this.sizeOf(state) === undefined && filter.sigma(state) > 0);
    return [...moves, ...stale.map((to) => ({ to, states: [], slopes: [] }))];
  }

  /** The rest of it: each fault may have changed, and a sensor that is out may read anything. */
  widen(scene: Scene): void {
    const { causes, filter, open } = this;
    for (const { gauge, state } of causes.all) {
      const { absence = 0, error } = gauge ? scene.sensors[gauge.index] : {};
      filter.widen(state, absence);
      if (error === undefined || absence > 0 || open.has(state)) continue;
      // The screen of jumps has found this error, and only the balances can say when it has gone.
      open.set(state, { stands: true, calmFor: 0, transits: Infinity, applied: error });
      filter.assume(state, error);
      filter.widen(state, error);
    }
    const contents = causes.all.find(({ kind }) => kind === 'contents')?.state;
    const steps = scene.steady ? Math.sqrt(scene.seconds / STEP_SECONDS) : 0;
    for (const [state, fault] of open) {
      filter.widen(state, (state === contents ? T.contentsWalk : T.walk) * filter.values[state] * steps);
      fault.transits += scene.transits;
    }
  }

  rowOf(balance: number, scene: Scene): FaultRow {
    const { causes, filter, open } = this;
    const row = { states: [] as number[], slopes: [] as number[], known: 0, absence: 0 };
    const add = (state: number, slope: number): void => {
      if (slope === 0) return;
      row.states.push(state);
      row.slopes.push(slope);
    };
    for (const cause of causes.all) {
      if (cause.kind === 'feed' || filter.sigma(cause.state) === 0) continue;
      const slope = causes.slope(cause, balance, scene, open.get(cause.state) ?? { transits: 0 });
      add(cause.state, slope);
      if (cause.gauge) row.absence += Math.abs(slope) * scene.sensors[cause.gauge.index].absence;
      if (cause.kind === 'contents') row.known += slope * (open.get(cause.state)?.applied ?? 0);
    }
    const { leak, leakAt } = causes.states;
    if (!open.has(leak)) return row;
    const [size, at] = [filter.values[leak], filter.values[leakAt]];
    const step = balance < causes.balances.spans.length ? T.placeStep * filter.variables[leakAt].max : 0;
    const [nearer, here, further] = [-step, 0, step].map((by) => causes.leakSlope(balance, at + by, scene));
    const byPlace = (size * (further - nearer)) / (2 * step) || 0;
    add(leak, here);
    add(leakAt, byPlace);
    row.known += byPlace * at;
    return row;
  }

  accept({ causes, leak, rival, transits, shifts }: Change): void {
    const { filter, open } = this;
    const { states } = this.causes;
    if (leak && !open.has(states.leak)) filter.assume(states.leakAt, leak.at);
    for (const { direction, amount, sigma } of shifts) filter.shift(direction, amount, sigma);
    for (const state of leak ? [states.leak] : causes.flatMap((cause) => (cause.kind === 'feed' ? [] : cause.state)))
      open.set(state, { stands: false, rival, ...open.get(state), calmFor: 0, transits });
  }

  /** Ends a step: says which faults stand, and what that means for the sensors. `unsettled` solids can feign most of them. */
  review(scene: Scene, unsettled: boolean): Corrections {
    const { causes, filter, open } = this;
    const corrections: Corrections = { verdicts: [] };
    const { leak } = causes.states;
    this.judge(leak, filter.values[leak], this.limits.leakFraction * Math.abs(scene.flow), scene);
    for (const cause of causes.all) {
      const { state, gauge, kind } = cause;
      const [fault, size] = [open.get(state), filter.values[state]];
      if (!fault) continue;
      const lasted =
        !gauge ||
        (fault.calmFor >= T.wrongSeconds[kind as keyof typeof T.wrongSeconds] &&
          (kind !== 'density' || fault.transits > T.missingTransits));
      const sure = lasted && (!unsettled || kind === 'meter');
      this.judge(
        state,
        gauge ? Math.abs(size) : size,
        fault.stands || sure ? this.limitOf(cause, scene) : Infinity,
        scene,
      );
      if (!gauge || (!fault.stands && fault.applied === undefined)) continue;
      const [was, error] = [fault.applied ?? 0, fault.stands ? size : 0];
      fault.applied = fault.stands ? error : undefined;
      corrections.verdicts.push({ gauge: gauge.index, event: fault.stands ? 'error-found' : 'error-gone', error });
      const share = (was - error) / (scene.sensors[gauge.index].reading - was);
      if (kind === 'contents')
        corrections.contents = { transits: fault.transits, share, sudden: Math.abs(share) > T.densityShare / 2 };
    }
    return corrections;
  }

  /** Drops the faults that rest on sensors that have been reset and, with `friction`, those of every span. */
  forget(gauges: readonly Gauge[], friction: boolean): void {
    const { causes, open } = this;
    for (const { kind, state, gauge } of causes.all) {
      const doubted = gauges.some((each) => each === gauge || each.sensor.tag === open.get(state)?.rival);
      if (doubted || (kind === 'span' && friction) || (kind === 'pump' && gauges.length > 0)) open.delete(state);
    }
    if (gauges.some(({ sensor }) => sensor.kind === 'flow')) open.delete(causes.states.leak);
  }

  /** Some fault is large enough to be told of. */
  get any(): boolean {
    for (const { stands } of this.open.values()) if (stands) return true;
    return false;
  }

  save(): OpenFaults {
    return Object.fromEntries(Array.from(this.open, ([state, fault]) => [this.filter.variables[state].key, fault]));
  }

  private judge(state: number, size: number, limit: number, { steady, seconds }: Scene): void {
    const fault = this.open.get(state);
    if (!fault || !steady) return;
    fault.goneFor = fault.stands && size < limit / 2 ? (fault.goneFor ?? 0) + seconds : 0;
    fault.stands = fault.stands
      ? fault.goneFor < T.goneSeconds
      : size > Math.max(limit, T.sigmas * this.filter.sigma(state));
    fault.calmFor = fault.stands ? 0 : fault.calmFor + seconds;
  }

  /** The size from which a cause is a fault. The pumps' alarm has its own limit, on all the head that they have lost. */
  private limitOf({ kind, gauge }: Cause, { flow, sensors, terms }: Scene): number {
    const { balances } = this.causes;
    if (!gauge) return kind === 'span' ? this.limits.bedRise : Infinity;
    if (kind === 'meter') return (balances.mass.length > 1 ? T.meterShare : T.onlyMeterShare) * Math.abs(flow);
    if (kind !== 'tap') return T.densityShare * sensors[gauge.index].reading;
    const beside = balances.beside(gauge);
    const friction = beside.reduce((sum, balance) => sum + balance.scale(terms[balance.index]), 0) / beside.length;
    return clamp((T.tapShare * friction) / gauge.limits.scale, T.tapBounds) * gauge.limits.scale;
  }
}
