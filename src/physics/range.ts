export type Interval = readonly [min: number, max: number];

/** Where a model has been tested. An input that is left out has no known limit. */
export type Range<Inputs> = { readonly [Name in keyof Inputs]?: Interval };

/** Lets a value that went through a change of units still count as the limit itself. */
const ROUNDING = 1e-9;

export function within(value: number, interval: Interval | undefined): boolean {
  return !interval || (value >= interval[0] * (1 - ROUNDING) && value <= interval[1] * (1 + ROUNDING));
}

/** The inputs that lie outside a range. */
export function outsideRange<Name extends string>(
  range: Range<Record<Name, number>>,
  inputs: Record<Name, number>,
): Name[] {
  return (Object.keys(range) as Name[]).filter((name) => !within(inputs[name], range[name]));
}

export function clamp(value: number, interval: Interval): number {
  return Math.min(interval[1], Math.max(interval[0], value));
}

/** Rises from 0 at `from` to 1 at `to`, with no jump in value or slope. */
export function smoothStep(value: number, from: number, to: number): number {
  const share = Math.min(1, Math.max(0, (value - from) / (to - from)));
  return share * share * (3 - 2 * share);
}

/** Rises from 0 at `from` to 1 at `to`, by the same amount for each per cent of a positive value. */
export function logRamp(value: number, from: number, to: number): number {
  return clamp(Math.log(value / from) / Math.log(to / from), [0, 1]);
}

/** `from` at a weight of 0 and `to` at 1, changing by the same factor for each step between. Both are positive. */
export function geometricBlend(from: number, to: number, weight: number): number {
  return from ** (1 - weight) * to ** weight;
}

/** From the lowest value to the highest. */
export function extent(values: readonly number[]): Interval {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}
