import type { HeadRatioRule } from './head-ratio.ts';

export type Pump = CentrifugalPump | PistonPump;

/** A pump's sensors are indices into `Line.sensors`. */
interface AnyPump {
  readonly id: string;
  /** 0 at the inlet, or else the place of its station. */
  readonly at: number;
  /** The status that is on while it runs. */
  readonly running?: number;
  /** Electrical power into its motors, all of a train's together. */
  readonly power?: number;
  /** Line current of the same, which needs `motor.voltage`. */
  readonly current?: number;
  readonly motor: { readonly efficiency: number; readonly powerFactor: number; readonly voltage?: number };
  /** The least pressure that it may draw at as a booster. Without it, the line's `minPressure`. */
  readonly minSuction?: number;
  /** Under `low`, in the level sensor's SI unit, the pump is starved. */
  readonly sump?: { readonly level: number; readonly low: number };
}

/** One impeller. */
export interface Stage {
  /** Without it, the stage turns at `fixedSpeed`, or else at its rated speed. */
  readonly speed?: number;
  readonly fixedSpeed?: number;
  readonly ratedSpeed: number;
  readonly impellerDiameter: number;
  /** Head on water at rated speed, by rising flow. */
  readonly waterCurve: readonly { readonly flow: number; readonly head: number }[];
  /** Efficiency on water at rated speed, by rising flow. */
  readonly efficiencyCurve?: readonly { readonly flow: number; readonly efficiency: number }[];
}

/** One pump, or a train of them in series between one suction and one discharge gauge. */
export interface CentrifugalPump extends AnyPump, Stage {
  readonly type: 'centrifugal';
  /** Without it, the pump draws from an open sump at 0 Pa. */
  readonly suction?: number;
  readonly discharge: number;
  /** Pumps in parallel may name one meter, whose flow they then share. */
  readonly flow: number;
  /** A train's stages. The pump's own `speed` is then that of the first stage with a drive. Read it by `stagesOf`. */
  readonly stages?: readonly Stage[];
  /** The id of the pump that feeds it in series, where no shared gauge shows that. */
  readonly after?: string;
  readonly derating: HeadRatioRule;
  /** Of all that turns, referred to the pump's shaft. */
  readonly inertia?: number;
  /** True unless it is false. */
  readonly checkValve?: boolean;
}

export interface PistonPump extends AnyPump {
  readonly type: 'piston';
  /** Its stroke counter, which reads as this one pump's flow. */
  readonly strokes: number;
  /** Volume delivered by one stroke. */
  readonly displacement: number;
  /** Its highest stroke rate, per second. */
  readonly ratedSpeed?: number;
  /** The setting of its relief valve. */
  readonly maxPressure?: number;
  /** Seconds in which it comes to rest after a trip. */
  readonly stopTime?: number;
}

export function stagesOf(pump: CentrifugalPump): readonly Stage[] {
  return pump.stages ?? [pump];
}
