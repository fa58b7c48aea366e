import { clamp } from '../../../src/physics/range.ts';
import type { OperatingPoint } from '../operating-point.ts';
import type { Pipe } from '../pipe.ts';
import { SLOWEST_DRIVE, usualWork, type PumpSet, type Work } from './pump-set.ts';

/** A machine's pressure falls by this share of its normal jump when its flow doubles. */
export const DROOP = 0.5;
/** Seconds in which a variable-speed drive corrects its flow. */
const DRIVE_RESPONSE = 5;
/**
 * A train whose drive is at its slowest gives more than the flow asked of it. Between these shares of the normal flow
 * that ends, as its feed runs short and it draws air.
 */
const FEED_RUNS_SHORT = [0.9, 0.98];
/** Under this share of the normal flow, a train's fixed stages are being started or stopped. */
export const FIXED_STAGES_FROM = 0.4;

/** The pump at the inlet: a fixed flow, a drive that holds the flow, or a centrifugal pump on its curve. */
export class Inlet {
  state = {
    /** The pressure that it gives at the flow set point. */
    pressure: 0,
    /** The least that a drive can make of that. */
    floor: -Infinity,
    /** While its speed is held: that speed, and its pressure and work when the hold began. */
    held: undefined as (Work & { speed: number; pressure: number }) | undefined,
  };
  /** Pa per m³/s: the slope that the solver is given for the pumps' curve. */
  private readonly pumpDroop: number;

  constructor(
    readonly pumps: PumpSet | undefined,
    private readonly pistons: boolean,
    private readonly normal: OperatingPoint,
    private readonly pipe: Pipe,
  ) {
    this.pumpDroop = pumps ? (DROOP * pumps.rise(usualWork(normal.flow, normal.density))) / normal.flow : Infinity;
  }

  /** Whether the flow is the outlet valve's to control, because no pump has a drive. */
  get undriven(): boolean {
    return this.pumps !== undefined && !this.pumps.driven;
  }

  /** The slow part: puts the pumps on their curve. `rate` is the flow set point as a share of the normal. */
  retune(work: Work, rate: number, hold: boolean): void {
    const { state, pumps } = this;
    const [pressure] = this.pipe.state.startPressure;
    if (!hold || this.pistons) state.held = undefined;
    else state.held ??= { ...work, pressure, speed: pumps?.speedFor(work, pressure - pumps.suction(work)) ?? 1 };
    const { held } = state;
    const toSetPoint = this.droop * (work.flow - rate * this.normal.flow);
    if (!pumps) {
      // A line with no pump in its config is given a typical curve.
      if (!held) return;
      const head = 1 + (DROOP / 2) * (1 - (work.flow / held.flow) ** 2);
      state.pressure = (held.pressure * head * work.density) / held.density + toSetPoint;
    } else if (held || !pumps.driven) {
      state.pressure = pumps.suction(work) + pumps.rise(work, held?.speed) + toSetPoint;
    } else if (pumps.hasFixedStages) {
      const fed = clamp((rate - FEED_RUNS_SHORT[0]) / (FEED_RUNS_SHORT[1] - FEED_RUNS_SHORT[0]), [0, 1]);
      state.floor = fed > 0 ? fed * (pumps.suction(work) + pumps.rise(work, SLOWEST_DRIVE) + toSetPoint) : -Infinity;
    }
  }

  /** The fast part, once a step. */
  drive(flow: number, step: number): void {
    const { state } = this;
    const { inlet, startFlow, inletImpedance } = this.pipe.state;
    let { droop } = this;
    if (this.pumps?.driven && !state.held) {
      // Over long steps, integral action alone would hunt where friction falls as the flow rises.
      if (step >= DRIVE_RESPONSE && !this.pumps.hasFixedStages) droop += inletImpedance;
      const share = Math.min(0.5, step / DRIVE_RESPONSE);
      const correction = share * (inletImpedance + this.pumpDroop) * (flow - startFlow[0]);
      // A stopped pump forgets its pressure, and starts again from the line's.
      state.pressure = flow > 0 ? Math.max(state.floor, state.pressure + correction) : this.pipe.state.startPressure[0];
    }
    inlet.admittance = flow > 0 ? 1 / droop : 0;
    inlet.flow = flow + inlet.admittance * state.pressure;
    inlet.checkValve = flow >= 0;
  }

  private get droop(): number {
    const { held } = this.state;
    return held && !this.pumps ? (DROOP * held.pressure) / held.flow : this.pumpDroop;
  }
}
