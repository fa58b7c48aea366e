import type { Line, Sensor } from '../../physics/line.ts';
import { TUNING } from '../../tuning.ts';
import { placeOf, type Gauge } from './gauge.ts';
import { limitsOf, type Limits } from './limits.ts';

/** The pressure at an open outlet, as the model needs it: zero, or what stands in for a run-out that is part full. */
export interface OutletPressure {
  readonly value: number;
  readonly sigma: number;
}

/** An outlet to the air counts as a pressure sensor, unless a real one is near it or there is none to pair it with. */
export function hasOpenEnd(line: Line, taps: readonly Gauge[]): boolean {
  const last = taps.at(-1);
  return line.openOutlet && last !== undefined && placeOf(last) < (1 - TUNING.openEnd.nearShare) * line.length;
}

/** The air at an open outlet, as a gauge. It is of use only while some real pressure sensor is. */
export class OpenEnd implements Gauge {
  readonly key = 'open-end';
  readonly virtual = true;
  readonly sensor: Sensor;
  readonly limits: Limits;
  readonly condition = 'ok';
  readonly trust = 'trusted';
  readonly error = 0;
  readonly offset = 0;
  readonly gain = 1;
  readonly change = 0;
  readonly holding = false;
  readonly period = 0;
  readonly onChange = false;
  readonly noise = 0;
  readonly holdSeconds = 0;
  readonly movement = 0;
  readonly unusuallyStill = false;

  constructor(
    readonly index: number,
    line: Line,
    private readonly taps: readonly Gauge[],
    private readonly pressure: () => OutletPressure,
  ) {
    this.sensor = { ...taps[0].sensor, tag: 'the outlet', at: line.length, side: undefined, range: undefined };
    this.limits = limitsOf(line, this.sensor);
  }

  get usable(): boolean {
    return this.taps.some(({ usable }) => usable);
  }
  get time(): number {
    return this.taps.reduce((latest, { time }) => (time > latest ? time : latest), -Infinity);
  }
  get value(): number {
    return this.pressure().value;
  }
  get corrected(): number {
    return this.value;
  }
  get mean(): number {
    return this.value;
  }
  get correctedMean(): number {
    return this.value;
  }
  get resolutionSigma(): number {
    return this.pressure().sigma;
  }

  varianceOfMean(): number {
    return this.resolutionSigma ** 2;
  }
}
