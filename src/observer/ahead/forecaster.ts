import { finite, forecast } from '../../forecast/forecast.ts';
import { judge } from '../../forecast/judge.ts';
import type { Limit, LimitAhead, OperatingWindow } from '../../forecast/judgement.ts';
import { LIMITS, RULES } from '../../forecast/limit-rules.ts';
import type { StepAhead } from '../../forecast/outlook.ts';
import { Pressures } from '../../forecast/pressures.ts';
import type { Snapshot } from '../../forecast/snapshot.ts';
import { stopOutlook } from '../../forecast/stop.ts';
import { Transit } from '../../forecast/transit.ts';
import { advisedFlow } from '../../forecast/window.ts';
import { secondsBetween } from '../../physics/time.ts';
import { TUNING } from '../../tuning.ts';
import { blind, KNOWN, learning, type Knowledge } from '../estimate/knowledge.ts';
import { whyNoSnapshot } from './snapshot.ts';
import { pasteOf } from '../estimate/paste.ts';
import type { Present } from '../estimate/present.ts';

const T = {
  /** s between forecasts, after a change and with none: while a limit is in sight or the line stands, and otherwise. */
  watchful: { soonestSeconds: 30, latestSeconds: 120 },
  calm: { soonestSeconds: 180, latestSeconds: 1200 },
  /** Changes that call for a new one: shares of the flow, of the carrier's density, and of the pressure limit at the outlet. */
  flowChange: 0.03,
  feedChange: 0.05,
  pressureChange: 0.005,
  /** s for which a limit must be found before it is reported, so that one odd moment does not do it. */
  confirmSeconds: 120,
  /** While pressure swings by more than this share of its limit, the line is not in a state to forecast from. */
  steadySwing: 0.03,
  /** With more than this share of the contents a guess, finding no limit proves nothing. */
  mostGuessed: 0.5,
  /** The window is kept up to date from this many points above the safe margin, where an alarm may still stand. */
  nearMargin: 0.02,
  /** It is judged again when the deposit flow has moved by this share, which is well inside the advice's allowance. */
  depositChange: 0.015,
  /** A forecast is due when a paste's yield stress has moved by this share, which is beyond the estimate's noise. */
  stressChange: 0.05,
  /** s for which it holds over a bed, whose friction moves the highest flow. */
  overBedSeconds: 300,
};

const WARNED = LIMITS.filter((limit) => RULES[limit].warns);

export interface AheadSettings {
  /** Seconds ahead within which a limit is an alarm, and needs its remedy. */
  readonly notice: number;
  /** The least margin over the deposit velocity that raises no alarm. */
  readonly safeMargin: number;
}

/** The running forecast, in brief. Its times count from `time`. */
export interface ForecastSummary {
  readonly time: number;
  /** Those that have been found for long enough, soonest first. */
  readonly limits: readonly LimitAhead[];
  /** The extremes over one transit. */
  readonly pressureShare?: number;
  readonly lowestPressure?: number;
  readonly margin?: number;
  /** As `StopOutlook` has them. */
  readonly restartPressure?: number;
  readonly settledShare?: number;
  readonly longestStop?: number;
  readonly setsAfter?: number;
  readonly flushWater?: number;
  readonly cleanIn?: number;
}

export interface ForecasterState {
  summary: ForecastSummary;
  /** When each limit that is beyond doubt was first found. */
  foundAt: Partial<Record<Limit, number>>;
  /** The last forecast passed a limit that the line is within now, however uncertain that was. */
  inSight: boolean;
  /** How the line ran at the last forecast. */
  running: Running;
  /** The window, with the deposit flow that it was judged at, and whether the pressures were steady enough to count. */
  judged?: { time: number; depositFlow: number; steady: boolean; window: OperatingWindow };
}

interface Running {
  readonly flow: number;
  readonly feed: number;
  readonly yieldStress?: number;
  readonly outletPressure: number;
  readonly flowing: boolean;
}

/** Keeps a forecast up to date. It works one out only when that can differ, and goes by event time alone. */
export class Forecaster {
  private readonly own: ForecasterState;

  constructor(
    private readonly present: Present,
    private readonly settings: AheadSettings,
    saved?: ForecasterState,
  ) {
    const running = { flow: NaN, feed: NaN, outletPressure: NaN, flowing: false };
    this.own = saved ?? { summary: { time: -Infinity, limits: [] }, foundAt: {}, inSight: false, running };
  }

  get state(): Readonly<ForecasterState> {
    return this.own;
  }

  get knowledge(): Knowledge {
    const { operation, model, instruments, contents } = this.present;
    const reason = whyNoSnapshot(this.present);
    if (reason) return blind(reason);
    // Batches that stand still bring no limit nearer.
    if (operation.state.mode === 'stopped') return KNOWN;
    if (!operation.flowing || this.swinging || !this.own.running.flowing) return learning('transient');
    if (instruments.taps.length > 0 && !model.modelled) return blind('no-pressure');
    const { densitometers } = instruments;
    if (densitometers.length > 0 && !densitometers.some(({ usable }) => usable)) return blind('no-density');
    return contents.guessed(0, model.route.segments) > T.mostGuessed ? learning('contents-unknown') : KNOWN;
  }

  /** Call at the end of each cycle. */
  update(time: number, snapshot: () => Snapshot): void {
    this.updateWindow(time, snapshot);
    this.updateForecast(time, snapshot);
  }

  private updateWindow(time: number, snapshot: () => Snapshot): void {
    const { own, present, settings } = this;
    const { deposition } = present.settling;
    const since = secondsBetween(own.judged?.time ?? -Infinity, time);
    if (since < T.watchful.soonestSeconds) return;
    const { episode } = present.beliefs.regime.state;
    const old = since >= (episode ? T.overBedSeconds : T.calm.latestSeconds);
    const laminar = !present.line.slurry.paste && present.model.gradeline.laminar.includes(1);
    const low = deposition.state.smoothed < settings.safeMargin + T.nearMargin || laminar || episode;
    if (!low || whyNoSnapshot(present) || present.operation.state.stillFor > 0) {
      if (old) own.judged = undefined;
      return;
    }
    const depositFlow = deposition.depositFlow();
    const steady = present.operation.flowing && !this.swinging;
    const moved = Math.abs(depositFlow / (own.judged?.depositFlow ?? 0) - 1) > T.depositChange;
    if (own.judged && !old && !moved && (own.judged.steady || !steady)) return;
    const now = snapshot();
    // Pressures that swing say nothing of what a flow will take, so the highest stays as it was.
    const points = steady ? now.points : now.points.map((point) => ({ ...point, pressure: NaN }));
    const transit = this.transitOf(new Pressures(present.line, { ...now, points }), TUNING.forecast.longestStride);
    const { lowest, highest = steady ? undefined : own.judged?.window.highest } = judge(transit, { limits: [] }).window;
    const advised_m3_s = lowest && advisedFlow(lowest.flow_m3_s, highest?.flow_m3_s, now);
    own.judged = { time, depositFlow, steady, window: { lowest, advised_m3_s, highest } };
  }

  private transitOf(pressures: Pressures, leastStride?: number): Transit {
    return new Transit(
      pressures,
      { feed: () => pressures.snapshot.feed, margin: this.settings.safeMargin },
      leastStride,
    );
  }

  private updateForecast(time: number, snapshot: () => Snapshot): void {
    const { own, present } = this;
    const since = secondsBetween(own.summary.time, time);
    const watchful = own.inSight || !own.running.flowing || LIMITS.some((limit) => own.foundAt[limit] !== undefined);
    const pace = watchful ? T.watchful : T.calm;
    if (since < pace.soonestSeconds) return;
    if (whyNoSnapshot(present)) {
      own.summary = { time, limits: [] };
      own.running = { ...own.running, flowing: false };
      return;
    }
    const running = this.running();
    if (since < pace.latestSeconds && !this.hasChanged(running)) return;
    if (running.flowing && this.swinging) {
      // Its figures go out of date, and the limits that it found do not.
      if (since > 2 * T.calm.latestSeconds) own.summary = { time: own.summary.time, limits: own.summary.limits };
      return;
    }
    own.running = running;
    own.summary = this.workOut(snapshot(), running.flowing);
  }

  private workOut(snapshot: Snapshot, flowing: boolean): ForecastSummary {
    const { own } = this;
    const { time } = snapshot;
    const pressures = new Pressures(this.present.line, snapshot);
    const stop = stopOutlook(pressures, { mayStand: Infinity, stops: [] });
    const stopping = {
      restartPressure: stop.restart?.pressure_pa,
      settledShare: stop.settled?.bore_share,
      longestStop: stop.longest_stop_s,
      setsAfter: stop.sets_after_s,
      flushWater: stop.flush?.water_m3,
      cleanIn: stop.clean_in_s,
    };
    if (!flowing) {
      if (snapshot.stoppedFor !== undefined) own.foundAt = {};
      return { time, limits: [], ...stopping };
    }

    const isConfirmed = (limit: Limit): boolean => secondsBetween(own.foundAt[limit] ?? time, time) >= T.confirmSeconds;
    const { limits, steps } = forecast(this.transitOf(pressures), {
      limits: WARNED,
      standing: own.summary.limits.map(({ limit }) => limit),
      wantsRemedy: ({ limit, state, in_s }) =>
        state === 'passed' && isConfirmed(limit) && in_s <= TUNING.limitAhead.hysteresis * this.settings.notice,
    }).forecast;
    const isPassed = ({
      pressure_share = 0,
      lowest_pressure_pa = Infinity,
      deposition_margin = 0,
    }: StepAhead): boolean =>
      pressure_share > 1 || lowest_pressure_pa < this.present.line.minPressure || deposition_margin < 0;
    own.inSight = !isPassed(steps[0]) && steps.some(isPassed);
    // A limit that is passed already, and was never ahead, is another alarm's to report.
    const ahead = limits.filter(({ limit, in_s }) => in_s > 0 || isConfirmed(limit));
    const confirmed = ahead.filter(({ limit }) => isConfirmed(limit));
    own.foundAt = Object.fromEntries(ahead.map(({ limit }) => [limit, own.foundAt[limit] ?? time]));
    return {
      time,
      limits: confirmed,
      pressureShare: finite(Math.max(...steps.map(({ pressure_share = NaN }) => pressure_share))),
      lowestPressure: finite(Math.min(...steps.map(({ lowest_pressure_pa = NaN }) => lowest_pressure_pa))),
      margin: finite(Math.min(...steps.map(({ deposition_margin = Infinity }) => deposition_margin))),
      ...stopping,
    };
  }

  private get swinging(): boolean {
    const { swings, instruments } = this.present;
    return swings.some(({ size }, i) => size > T.steadySwing * instruments.taps[i].limits.scale);
  }

  private running(): Running {
    const { model, operation } = this.present;
    return {
      flow: model.flow,
      feed: model.gradeline.density[0],
      yieldStress: pasteOf(this.present)?.feed,
      outletPressure: model.modelled ? model.waves.pressureAt(model.route.segments) : NaN,
      flowing: operation.flowing && operation.state.stillFor === 0,
    };
  }

  private hasChanged({ flow, feed, yieldStress = NaN, outletPressure, flowing }: Running): boolean {
    const { line, model } = this.present;
    const before = this.own.running;
    if (!flowing || !before.flowing) return flowing !== before.flowing;
    return (
      Math.abs(flow - before.flow) > T.flowChange * before.flow ||
      Math.abs(feed - before.feed) > T.feedChange * line.slurry.carrierDensity ||
      Math.abs(yieldStress / (before.yieldStress ?? NaN) - 1) > T.stressChange ||
      Math.abs(outletPressure - before.outletPressure) >
        T.pressureChange * model.route.maxPressure[model.route.segments]
    );
  }
}
