import type { AheadState } from '../ahead/ahead.ts';
import type { ForecasterState } from '../ahead/forecaster.ts';
import type { BatchesState } from '../contents/batches.ts';
import type { ContentsState } from '../contents/contents.ts';
import type { InflowsState } from '../contents/inflows.ts';
import type { CreepState } from '../diagnosis/creep.ts';
import type { PlacedFaults } from '../diagnosis/fault-states.ts';
import type { RunningWatchesState, WatchesState } from '../diagnosis/watches.ts';
import type { EstimatorState, RunningEstimatorState } from '../estimator.ts';
import type { DischargeState } from '../sensors/discharge.ts';
import type { BalancesState } from '../filter/balances.ts';
import type { LearningState } from '../filter/learning.ts';
import type { DepositionState } from '../margins/deposition.ts';
import type { EnvelopeState } from '../margins/envelope.ts';
import type { SettlingState } from '../margins/settling.ts';
import type { Swing } from '../margins/swing.ts';
import type { ProductionState } from '../contents/production.ts';
import type { PumpState, UsualPowers } from '../pumps/pumps.ts';
import type { TripsState } from '../pumps/trips.ts';
import type { Cadence } from '../sensors/cadence.ts';
import type { InstrumentsState } from '../sensors/instruments.ts';
import type { OperationState } from '../sensors/operation.ts';
import type { CollapsesState } from '../waves/collapses.ts';
import type { HydraulicsState } from '../waves/hydraulics.ts';
import type { WaveSpeedState } from '../waves/wave-speed.ts';

/** What was learned of the spans and sensors of every outlet that has been in use. */
export interface OtherOutlets extends Pick<LearningState, 'filter' | 'histories'> {
  readonly creep: CreepState['references'];
}

/**
 * All that an observer remembers, as plain data: objects, arrays, typed arrays and numbers that need not be finite.
 * The one way back in is `new Observer(line, settings, state)`.
 */
export interface ObserverState {
  readonly lasting: LastingState;
  /** Without it, or for another line, the model starts again from the steady state that the sensors show. */
  readonly running?: RunningState;
}

/**
 * What took hours to learn, and the faults that stand. Each part names what it rests on, so it outlives a change of
 * config or of release. This is a stored format: a field keeps its meaning, and a new one must be optional.
 */
export interface LastingState {
  /** How often frames come and when the last one did, and when the last cycle ended. */
  readonly cadence: Cadence;
  readonly cycleTime: number;
  /** As of the last cycle. It carries the contents over a gap. */
  readonly flow: number;
  /** Names the pipe near the inlet, without which neither the contents nor the wave speed apply. */
  readonly pipe: string;
  readonly waveSpeed: WaveSpeedState;
  readonly instruments?: InstrumentsState;
  readonly operation: Partial<OperationState>;
  readonly contents: ContentsState;
  readonly learning: LearningState;
  readonly estimator?: Partial<EstimatorState>;
  readonly faults: WatchesState & Partial<PlacedFaults>;
  readonly settling?: SettlingState;
  readonly ahead?: AheadState;
  readonly discharge?: DischargeState;
  readonly otherOutlets?: OtherOutlets;
  readonly inflows?: InflowsState;
  readonly batches?: BatchesState;
  readonly pumps?: UsualPowers;
  readonly production?: ProductionState;
  readonly trips?: TripsState;
}

/** What a few minutes of readings would give again. It is laid out by the line's own segments, spans and sensors. */
export interface RunningState {
  /** Names the line, the settings and the tuning that it fits, and the layout of these fields. */
  readonly fit: string;
  readonly hydraulics: HydraulicsState;
  readonly balances: BalancesState;
  readonly estimator: RunningEstimatorState;
  readonly watches: RunningWatchesState;
  readonly deposition: DepositionState;
  readonly envelope: EnvelopeState;
  readonly swings: readonly Swing[];
  readonly pumps: readonly PumpState[];
  readonly collapses: CollapsesState;
  readonly forecast: ForecasterState;
  /** Whether the next frame must start the model afresh. */
  readonly restartDue: boolean;
}

/** Raise it whenever a field of `RunningState`, however deep, is added, dropped or changes its meaning. */
export const RUNNING_LAYOUT = 8;
