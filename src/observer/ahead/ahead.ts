import type { OperatingWindow } from '../../forecast/judgement.ts';
import type { PlannedStopView } from '../../forecast/outlook.ts';
import type { Snapshot } from '../../forecast/snapshot.ts';
import { TUNING } from '../../tuning.ts';
import type { Knowledge, Reason } from '../estimate/knowledge.ts';
import { Forecaster, type AheadSettings, type ForecasterState, type ForecastSummary } from './forecaster.ts';
import { followOutlet, newOutletEvidence, outletHolds, type OutletEvidence } from './outlet-control.ts';
import { PlannedStop, type Declaration, type PlannedStopState } from './planned-stop.ts';
import { snapshotOf, whyNoSnapshot } from './snapshot.ts';
import type { Present } from '../estimate/present.ts';
import { followSweep, newSweep, plannedSweep, type PlannedSweep, type Sweep } from './sweep.ts';
import { followVariations, newVariations, type Variations } from './variation.ts';

export interface AheadEstimate {
  readonly forecast: ForecastSummary;
  /** The flows that are safe, as last judged. It is kept up to date while the flow is too low or a bed lies. */
  readonly window?: OperatingWindow;
  /** Whether a forecast that finds no limit is evidence that there is none. */
  knowledge(): Knowledge;
  readonly plannedStop?: PlannedStopView;
  /** The line is slowing down, standing or speeding up, and no more slowly than a declared stop accounts for. */
  readonly stopAsPlanned: boolean;
  /** What settled in a declared stop is being swept out, at a flow that was safe before it. */
  readonly plannedSweep?: PlannedSweep;
}

export interface AheadState {
  readonly plannedStop: PlannedStopState;
  readonly sweep: Sweep;
  readonly variations: Variations;
  readonly outlet: OutletEvidence;
}

/** The last stage: what is to come. It reads the others, and none of them depends on it. */
export class Ahead {
  private readonly forecaster: Forecaster;
  private readonly plannedStop: PlannedStop;
  private readonly sweep: Sweep;
  private readonly variations: Variations;
  private readonly outlet: OutletEvidence;

  constructor(
    private readonly present: Present,
    private readonly bed: () => Snapshot['bed'],
    settings: AheadSettings,
    saved?: AheadState,
    running?: ForecasterState,
  ) {
    this.forecaster = new Forecaster(present, settings, running);
    this.plannedStop = new PlannedStop(saved?.plannedStop);
    this.sweep = { ...newSweep(), ...saved?.sweep };
    this.variations = saved?.variations ?? newVariations();
    this.outlet = saved?.outlet ?? newOutletEvidence();
  }

  get estimate(): AheadEstimate {
    const { forecaster, plannedStop, sweep } = this;
    const { speed, usualSpeed } = this.present.operation.state;
    return {
      forecast: forecaster.state.summary,
      window: forecaster.state.judged?.window,
      knowledge: () => forecaster.knowledge,
      plannedStop: plannedStop.state.plan,
      stopAsPlanned: plannedStop.asPlanned(this.roundTrip, speed < TUNING.plannedStop.slowingShare * usualSpeed),
      plannedSweep: plannedSweep(sweep, this.present),
    };
  }

  snapshot(time: number): Snapshot | Reason {
    return whyNoSnapshot(this.present) ?? this.snapshotAt(time);
  }

  /** Call at the end of each cycle. */
  update(time: number, seconds: number): void {
    const { operation, instruments, settling, limits } = this.present;
    const stopped = operation.state.mode === 'stopped';
    const safe = operation.flowing && !(settling.deposition.state.smoothed < limits.lowMargin);
    const tag = instruments.status('planned-stop');
    this.plannedStop.update({ time, tag, stopped, safe, roundTrip: this.roundTrip }, seconds);
    followSweep(this.sweep, this.present, this.plannedStop.state.plan !== undefined, seconds);
    followVariations(this.variations, this.present, seconds);
    followOutlet(this.outlet, this.present, seconds);
    this.forecaster.update(time, () => this.snapshotAt(time));
  }

  declareStop(declaration: Declaration | undefined, time: number): void {
    this.plannedStop.declare(declaration, time);
  }

  save(): AheadState {
    return { plannedStop: this.plannedStop.state, sweep: this.sweep, variations: this.variations, outlet: this.outlet };
  }

  saveRunning(): ForecasterState {
    return this.forecaster.state;
  }

  private snapshotAt(time: number): Snapshot {
    const { flow, feed, outlet } = this.variations;
    const variation = { flow: flow.size, feed: feed.size, outlet: outlet.size };
    return {
      ...snapshotOf(this.present, time),
      bed: this.bed(),
      unswept: this.sweep.unswept,
      variation,
      outletHolds: outletHolds(this.outlet),
    };
  }

  private get roundTrip(): number {
    return 2 * this.present.model.travelTime;
  }
}
