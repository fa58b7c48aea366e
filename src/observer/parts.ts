import { fingerprint } from '../fingerprint.ts';
import { endingAt } from '../physics/ending-at.ts';
import type { Line } from '../physics/line.ts';
import { Route } from '../physics/waterhammer/route.ts';
import { TUNING } from '../tuning.ts';
import { Ahead } from './ahead/ahead.ts';
import type { AheadSettings } from './ahead/forecaster.ts';
import { snapshotBed } from './ahead/snapshot-bed.ts';
import { Batches } from './contents/batches.ts';
import { Contents } from './contents/contents.ts';
import { Inflows } from './contents/inflows.ts';
import { Watches } from './diagnosis/watches.ts';
import type { Limits } from './estimate/present.ts';
import { Estimator } from './estimator.ts';
import { Cells } from './filter/cells.ts';
import { Discharge } from './sensors/discharge.ts';
import type { Stages } from './estimate/stages.ts';
import { Balances, centrifugalPumps } from './filter/balances.ts';
import type { Learning } from './filter/learning.ts';
import { StateVector } from './filter/state-vector.ts';
import { Envelope } from './margins/envelope.ts';
import { evidenceOf, ruleKey, Settling } from './margins/settling.ts';
import { newSwing, type Swing } from './margins/swing.ts';
import { Production } from './contents/production.ts';
import { Pumps } from './pumps/pumps.ts';
import { Trips } from './pumps/trips.ts';
import { Instruments } from './sensors/instruments.ts';
import { Operation } from './sensors/operation.ts';
import { spansBetween } from './sensors/span.ts';
import { RUNNING_LAYOUT, type LastingState, type ObserverState, type RunningState } from './state/observer-state.ts';
import { pipeKey } from './state/pipe-key.ts';
import { Collapses } from './waves/collapses.ts';
import { Hydraulics } from './waves/hydraulics.ts';

export interface ObserverSettings extends Limits, AheadSettings {
  /** Seconds without a reading after which a sensor, or the whole line, counts as gone. */
  readonly silence: number;
}

/** An observer's stages, with the means to change them, and what it keeps between them. */
export interface Parts extends Stages {
  readonly instruments: Instruments;
  readonly inflows: Inflows;
  readonly batches: Batches;
  readonly operation: Operation;
  readonly contents: Contents;
  readonly model: Hydraulics;
  readonly balances: Balances;
  readonly baselines: Learning;
  readonly cells: Cells;
  readonly beliefs: Estimator;
  readonly watches: Watches;
  readonly settling: Settling;
  readonly envelope: Envelope;
  readonly swings: readonly Swing[];
  readonly pumps: Pumps;
  readonly discharge: Discharge;
  readonly production: Production;
  readonly collapses: Collapses;
  readonly trips: Trips;
  readonly ahead: Ahead;
  /** Names all that the running state fits. */
  readonly fit: string;
}

/** What the observer itself remembers. */
export type Progress = Pick<LastingState, 'cadence' | 'cycleTime' | 'otherOutlets'> & Pick<RunningState, 'restartDue'>;

/** Builds the stages for a line as far as the outlet in use, each with its own part of `saved`. */
export function partsOf(whole: Line, settings: ObserverSettings, saved?: ObserverState): Parts {
  const lasting = saved?.lasting;
  const discharge = new Discharge(whole, lasting?.discharge);
  const line = discharge.at < whole.length ? endingAt(whole, discharge.at) : whole;
  const fit = fingerprint([RUNNING_LAYOUT, TUNING, line, settings]);
  const running = saved?.running?.fit === fit ? saved.running : undefined;
  const samePipe = lasting?.pipe === pipeKey(line) ? lasting : undefined;
  const route = new Route(line);

  const instruments = new Instruments(line, settings.silence, () => model.outletPressure, lasting?.instruments);
  const spans = spansBetween(instruments.taps, route);
  const states = new StateVector(line, instruments, spans, centrifugalPumps(line));
  const operation = new Operation(lasting?.operation);
  const [inflows, batches] = [new Inflows(line, lasting?.inflows), new Batches(whole, lasting?.batches)];
  const contents = new Contents(line, route, instruments.densitometers, inflows, batches, samePipe?.contents);
  const model: Hydraulics = new Hydraulics(
    line,
    route,
    instruments,
    spans,
    contents,
    discharge,
    lasting?.flow,
    samePipe?.waveSpeed,
    running?.hydraulics,
  );
  const balances = new Balances(line, instruments, spans, model, states, running?.balances);
  const cells = new Cells(line.slurry, balances);
  const evidence = evidenceOf(line, lasting?.settling);
  const beliefs = new Estimator(line, settings, states, balances, {
    learning: lasting?.learning,
    // The bank's weights are on factors of the rule that was in force.
    lasting: {
      ...lasting?.estimator,
      bank: lasting?.settling?.rule === ruleKey(line) ? lasting.estimator?.bank : undefined,
    },
    running: running?.estimator,
    knees: evidence.factors,
  });
  beliefs.faults.inherit(lasting?.faults ?? {});
  const baselines = beliefs.learning;
  const watches = new Watches(line, balances, baselines, beliefs, operation, lasting?.faults, running?.watches);
  const settling = new Settling(line, { balances, baselines, contents, cells }, beliefs, evidence, running?.deposition);
  const envelope = new Envelope(line, balances, running?.envelope);
  const swings = running?.swings ?? instruments.taps.map(newSwing);
  const pumps = new Pumps(line, instruments, contents, model, lasting?.pumps, running?.pumps);
  const production = new Production(line, instruments, contents, model, lasting?.production);

  const parts = {
    instruments,
    operation,
    contents,
    model,
    balances,
    baselines,
    cells,
    beliefs,
    watches,
    settling,
    envelope,
  };
  const present = { line, limits: settings, ...parts, swings, pumps, discharge, production };
  const collapses = new Collapses(line, instruments.taps, model, running?.collapses);
  const ahead = new Ahead(present, () => snapshotBed(present), settings, lasting?.ahead, running?.forecast);
  const trips = new Trips(line, instruments, operation, lasting?.trips);
  return { ...present, inflows, batches, collapses, trips, ahead, fit };
}

/** It shares memory with the stages. */
export function stateOf(parts: Parts, { restartDue, ...progress }: Progress): Required<ObserverState> {
  const { model, watches, beliefs, settling } = parts;
  const lasting = {
    ...progress,
    flow: model.flow,
    pipe: pipeKey(parts.line),
    waveSpeed: model.waves.waveSpeed.state,
    instruments: parts.instruments.save(),
    operation: parts.operation.state,
    contents: parts.contents.save(),
    learning: parts.baselines.save(),
    estimator: beliefs.save(),
    faults: { ...watches.save(), ...beliefs.faults.placed },
    settling: settling.save(),
    ahead: parts.ahead.save(),
    discharge: parts.discharge.state,
    inflows: parts.inflows.save(),
    batches: parts.batches.state,
    pumps: parts.pumps.save(),
    production: parts.production.state,
    trips: parts.trips.state,
  };
  const running = {
    fit: parts.fit,
    hydraulics: model.save(),
    balances: parts.balances.save(),
    estimator: beliefs.saveRunning(),
    watches: watches.saveRunning(),
    deposition: settling.deposition.state,
    envelope: parts.envelope.state,
    swings: parts.swings,
    pumps: parts.pumps.state,
    collapses: parts.collapses.state,
    forecast: parts.ahead.saveRunning(),
    restartDue,
  };
  return { lasting, running };
}
