import { smoothing } from '../../physics/smoothing.ts';

const T = {
  /** s of the two means that give a rate of fall. */
  nowSeconds: 20,
  beforeSeconds: 80,
  /** Flow is lost under this share of what it was, and regained over that. */
  lostShare: 0.8,
  regainedShare: 0.92,
  /** It must go on falling by this share a second for so many s. Where the pumps' speed is unknown, longer than a turn-down takes. */
  leastFall: 0.004 / 60,
  seconds: 60,
  leastBlindFall: 0.01 / 60,
  blindSeconds: 360,
  /** Slowing the pumps lowers the flow by up to this many times as much. */
  flowPerDrive: 2,
  /** Where their speed is unknown, they are being slowed if the inlet pressure falls by this share a second. */
  pressureFall: 0.01 / 60,
  /** s after that for which a fall is still put down to it. A flow controller holds the speed up as the bed grows. */
  slowedSeconds: 300,
};

/** Whether a line with a bed is losing its flow, and not just being turned down. */
export interface FlowLoss {
  /** The flow, and the sum of the pumps' speeds: each over the last moments, and over the last minute. */
  readonly flow: [now: number, before: number];
  readonly drive: [now: number, before: number];
  /** The same of the pressure at the inlet. Pumps that keep their speed keep it up as the flow falls. */
  pressure?: [now: number, before: number];
  /** The flow when the bed began, or when the pumps were last slowed. */
  reference: number;
  /** Seconds since the pumps were last slowed. */
  sinceSlowed: number;
  /** Seconds for which it has been falling well under that. */
  fallingFor: number;
  lost: boolean;
}

export function newFlowLoss(flow: number, drive: number, reference: number): FlowLoss {
  return { flow: [flow, flow], drive: [drive, drive], reference, sinceSlowed: Infinity, fallingFor: 0, lost: false };
}

/** `drive` is NaN where nothing says how fast the pumps turn. */
export function followFlowLoss(loss: FlowLoss, flow: number, drive: number, pressure: number, seconds: number): void {
  const blind = Number.isNaN(drive);
  const pressureFall = fallRate((loss.pressure ??= [pressure, pressure]), pressure, seconds);
  const flowFall = fallRate(loss.flow, flow, seconds);
  const driveFall = fallRate(loss.drive, drive, seconds);
  const [now] = loss.flow;
  const slowed = blind ? pressureFall > T.pressureFall : driveFall > T.leastFall / T.flowPerDrive;
  loss.sinceSlowed = slowed ? 0 : loss.sinceSlowed + seconds;
  if (!loss.lost && loss.sinceSlowed < T.slowedSeconds) loss.reference = Math.min(loss.reference, now);
  const falling = now < T.lostShare * loss.reference && flowFall > (blind ? T.leastBlindFall : T.leastFall);
  loss.fallingFor = falling ? loss.fallingFor + seconds : 0;
  loss.lost = loss.lost
    ? now < T.regainedShare * loss.reference
    : loss.fallingFor >= (blind ? T.blindSeconds : T.seconds);
}

/** Moves a pair of means on, and gives the share by which the quantity falls in a second. */
function fallRate(means: [number, number], value: number, seconds: number): number {
  if (seconds === 0 || Number.isNaN(means[0])) means.fill(value);
  means[0] += smoothing(seconds, T.nowSeconds) * (value - means[0]);
  means[1] += smoothing(seconds, T.beforeSeconds) * (value - means[1]);
  return (1 - means[0] / means[1]) / (T.beforeSeconds - T.nowSeconds);
}
