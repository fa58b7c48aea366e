/** How a simulated line and its sensors differ from what the config says. */
export interface Imperfections {
  /** The true wave speed over the nominal one. */
  readonly waveSpeed: number;
  /** Each span's friction differs from the nominal one by up to this share. */
  readonly spanFriction: number;
  /** A further factor on the friction of slurry, which water does not have. */
  readonly slurryFriction: number;
  /** The true deposit velocity over the nominal one, unless the settling laws set it. */
  readonly depositVelocity: number;
  /** Whether a heavy liquid grows a bed under the deposit velocity. */
  readonly settles: boolean;
  /** The feed's concentration wanders slowly by this share, and the flow by a fifth of it. */
  readonly wander: number;
  /** The standard deviation of the grain size's slow changes, as a share of it. */
  readonly grindWander: number;
  /** Kelvin by which the slurry warms and cools each day. */
  readonly temperatureSwing: number;
  /** Standard deviations, as shares of each kind's normal value. For pressure, that is the line's highest. */
  readonly noise: Readonly<Record<MeasuredKind, number>>;
  /** Each sensor is off by up to this share: an offset for pressure, and a gain for the rest. */
  readonly bias: Readonly<Record<MeasuredKind, number>>;
  /** The step between readings, in standard deviations of the noise. 0 is no quantising. */
  readonly quantum: number;
}

type MeasuredKind = 'pressure' | 'flow' | 'density' | 'speed';

/** A line in fair order with ordinary transmitters. */
export const TYPICAL: Imperfections = {
  waveSpeed: 0.96,
  spanFriction: 0.04,
  slurryFriction: 1.05,
  depositVelocity: 0.98,
  settles: true,
  wander: 0.015,
  grindWander: 0.05,
  temperatureSwing: 3,
  noise: { pressure: 0.0006, flow: 0.005, density: 0.003, speed: 0.001 },
  bias: { pressure: 0.001, flow: 0.01, density: 0.003, speed: 0 },
  quantum: 0.25,
};

const NONE = { pressure: 0, flow: 0, density: 0, speed: 0 };

/** The line exactly as configured, with perfect sensors. */
export const IDEAL: Imperfections = {
  waveSpeed: 1,
  spanFriction: 0,
  slurryFriction: 1,
  depositVelocity: 1,
  settles: true,
  wander: 0,
  grindWander: 0,
  temperatureSwing: 0,
  noise: NONE,
  bias: NONE,
  quantum: 0,
};
