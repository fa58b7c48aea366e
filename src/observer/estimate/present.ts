import type { Line } from '../../physics/line.ts';
import type { Contents } from '../contents/contents.ts';
import type { FaultLimits } from '../diagnosis/fault-states.ts';
import type { WatchView } from '../diagnosis/watches.ts';
import type { Beliefs } from '../estimator.ts';
import type { Cells } from '../filter/cells.ts';
import type { Discharge } from '../sensors/discharge.ts';
import type { BalanceSet } from '../filter/balances.ts';
import type { Baselines } from '../filter/learning.ts';
import type { Envelope } from '../margins/envelope.ts';
import type { Settling } from '../margins/settling.ts';
import type { Swing } from '../margins/swing.ts';
import type { Production } from '../contents/production.ts';
import type { PumpView } from '../pumps/pumps.ts';
import type { Gauges, Instruments } from '../sensors/instruments.ts';
import type { Operation } from '../sensors/operation.ts';
import type { Model } from '../waves/hydraulics.ts';

export interface Limits extends FaultLimits {
  /** The deposition margin that counts as low. */
  readonly lowMargin: number;
}

/** The stages that describe the line as it is now, without the means to change them. */
export interface Present {
  readonly line: Line;
  readonly limits: Limits;
  readonly instruments: Gauges & Pick<Instruments, 'stateOf' | 'heardSinceGap' | 'corruptRows'>;
  readonly operation: Omit<Operation, 'update'>;
  readonly contents: Omit<Contents, 'carry' | 'skip' | 'loseTrack' | 'correct' | 'save'>;
  readonly model: Model;
  readonly balances: BalanceSet;
  readonly baselines: Baselines;
  readonly cells: Omit<Cells, 'sample'>;
  readonly beliefs: Beliefs;
  readonly watches: WatchView;
  readonly settling: Pick<Settling, 'deposition' | 'evidence' | 'learned' | 'grainIn' | 'gradientOnSlurry'>;
  readonly envelope: Pick<Envelope, 'state' | 'partFull' | 'suctions'>;
  /** By tap. */
  readonly swings: readonly Readonly<Swing>[];
  readonly pumps: PumpView;
  readonly discharge: Omit<Discharge, 'take'>;
  readonly production: Omit<Production, 'update'>;
}
