import { Random } from '../../random.ts';

/** A bed raises friction sharply, or hardly at all, or takes tens of minutes to lay and then raises it a little. */
export const BED_KINDS = ['knee', 'faint', 'slow'] as const;

/** What is asked of a line's settling laws. */
export interface LawOptions {
  /** `knee` by default. */
  readonly bed?: (typeof BED_KINDS)[number];
  /** m/s. The true deposit velocity of the usual slurry, in level pipe of the first section's bore. */
  readonly depositVelocity?: number;
  /** The deposit velocity goes as this power of the concentration, from half the usual concentration up. */
  readonly concentrationExponent?: number;
  /** Draws each coefficient from its range. Without a seed, each has its typical value. */
  readonly seed?: number;
}

/** The least value, the typical one and the greatest. */
type Range = readonly [number, number, number];

const SLURRY = {
  /** The share of the suspended grains' weight that adds to the fluid's own friction. */
  kineticShare: [0.3, 0.6, 1],
  /** Coulomb friction of the grains that touch the wall. */
  slidingFriction: [0.25, 0.35, 0.5],
  /** The share of grains in contact is exp(−this × V / settling velocity), after Gillies, Shook and Wilson (1991). */
  contactDecay: [0.012, 0.0184, 0.028],
  /** How far the coarsest grains lag the water at the deposit velocity, as a share of its speed. */
  lag: [0.04, 0.09, 0.14],
  /** The deposit velocity's exponent on concentration, in a slurry with no fines. */
  sandExponent: [0, 0.11, 0.22],
  /** The deposit velocity follows a change of grind or viscosity by this power of what the correlation gives. */
  grindResponse: [0.6, 1, 1.2],
  /** A bed grows to 1 − (V/Vd)^this of the bore. */
  depthExponent: [0.7, 1, 1.15],
} satisfies Record<string, Range>;

const KNEE = {
  /** The friction factor of a bed's surface over the wall's. */
  bedRoughness: [1.5, 2, 2.6],
  /** The share of a bed's area that friction acts as if the bore had lost. */
  narrowing: [1, 1, 1],
  /** Seconds. A bed nears its depth with no shorter a time constant, however quickly its grains fall. */
  layingTime: [0, 0, 360],
  /** Seconds in which a bed erodes towards its balance with the flow. */
  erosionTime: [60, 120, 240],
} satisfies Record<string, Range>;

const BEDS: Record<(typeof BED_KINDS)[number], Record<keyof typeof KNEE, Range>> = {
  knee: KNEE,
  faint: { ...KNEE, bedRoughness: [1, 1, 1.15], narrowing: [0.4, 0.7, 1] },
  slow: {
    bedRoughness: [1, 1.2, 1.5],
    narrowing: [0.8, 1, 1],
    layingTime: [900, 1400, 2000],
    erosionTime: [400, 700, 1200],
  },
};

export type Laws = Readonly<Record<keyof typeof SLURRY | keyof typeof KNEE, number>> & LawOptions;

/** The coefficients of one line's closures. One seed gives the same slurry with every kind of bed. */
export function lawsOf(options: LawOptions = {}): Laws {
  const random = options.seed === undefined ? undefined : new Random(options.seed);
  const drawn = Object.entries<Range>({ ...SLURRY, ...BEDS[options.bed ?? 'knee'] }).map(
    ([name, [least, typical, most]]) => [name, random?.between(least, most) ?? typical],
  );
  return { ...(Object.fromEntries(drawn) as Laws), ...options };
}
