import type { Line, SensorKind } from '../physics/line.ts';
import { plainSymbol, shownUnit, unitNamed, type ShownQuantity, type UnitChoice } from '../units/shown.ts';

/** Metres. A line shorter than this has its places given in metres or feet. */
export const SHORT_LINE = 1000;

/** No sensor reads this much in SI. Gateways send the largest float to mean that they have no value. */
const ABSURD = 1e12;

/** A change of flow by less than this share is within a meter's noise, and is not advised as one. */
const LEAST_CHANGE = 0.01;

/** A place that might be anywhere in more than this share of the line is not known. */
const MOST_OF_THE_LINE = 0.75;

const MEGAPASCAL = unitNamed('pressure', 'MPa');

/** Writes SI numbers the way that an operator reads them. */
export class Wording {
  private readonly length: number;

  /** `plain` text is ASCII, for files and other programs. `typeset` has superscripts, and no break before a unit. */
  constructor(
    line: Pick<Line, 'length'>,
    private readonly units: UnitChoice,
    private readonly style: 'plain' | 'typeset' = 'plain',
  ) {
    this.length = line.length;
  }

  place(at: number): string {
    if (this.length < SHORT_LINE) return this.height(at);
    const { symbol, of } = shownUnit('distance', this.units);
    return this.set(symbol === 'mi' ? `mile ${of(at).toFixed(2)}` : `${symbol} ${of(at).toFixed(1)}`);
  }

  /** Such as `km 3.1 to km 5.3`: as much of the line as is within a distance of a place. */
  around(at: number, within: number): string {
    const end = at > this.length ? Infinity : this.length;
    return `${this.place(Math.max(0, at - within))} to ${this.place(Math.min(end, at + within))}`;
  }

  /** Whether a place that is known to within a distance narrows the search. */
  locates(within: number): boolean {
    return narrowsSearch(within, this.length);
  }

  /** Such as `PT-3 (km 8.0)`. */
  sensor({ tag, at_m }: { readonly tag: string; readonly at_m?: number }): string {
    return at_m === undefined ? tag : `${tag} (${this.place(at_m)})`;
  }

  distance(metres: number): string {
    return this.amount(metres < SHORT_LINE ? 'length' : 'distance', metres, 2);
  }

  height(metres: number): string {
    return this.amount('length', metres);
  }

  speed(speed: number): string {
    const { symbol, of } = shownUnit('velocity', this.units);
    return this.set(`${of(speed).toFixed(symbol === 'm/s' ? 2 : 1)} ${symbol}`);
  }

  flow(flow: number): string {
    return this.amount('flow', flow);
  }

  /** Such as `Raise flow from 641 to 680 m3/h`, with no full stop. */
  raiseFlow(from: number | undefined, to: number): string {
    if (from === undefined || from * (1 + LEAST_CHANGE) >= to) return `Keep flow above ${this.flow(to)}`;
    return `Raise flow from ${figures(shownUnit('flow', this.units).of(from))} to ${this.flow(to)}`;
  }

  mass(kilograms: number): string {
    return this.amount('mass', kilograms, 2);
  }

  /** Typeset text stands beside a screen's own figures, and keeps to their unit. */
  pressure(pressure: number): string {
    const large =
      this.style === 'plain' &&
      shownUnit('pressure', this.units).symbol === 'kPa' &&
      Math.abs(MEGAPASCAL.of(pressure)) >= 1;
    return large ? this.set(`${MEGAPASCAL.of(pressure).toFixed(2)} MPa`) : this.amount('pressure', pressure);
  }

  stress(stress: number): string {
    return this.amount('stress', stress);
  }

  density(density: number): string {
    return this.amount('density', density, shownUnit('density', this.units).symbol === 'SG' ? 4 : 3);
  }

  /** JSON turns a value that is not finite into null. */
  reading(kind: SensorKind, value: number | null): string {
    if (value === null || !(Math.abs(value) < ABSURD)) return 'an absurd value';
    if (kind === 'pressure' || kind === 'flow' || kind === 'density') return this[kind](value);
    if (kind === 'level' || kind === 'lab') return String(Number(value.toPrecision(3)));
    return kind === 'status' ? String(value) : this.amount(kind, value);
  }

  percent(share: number): string {
    return share > 0 && share < 0.0005 ? `under ${this.set(percent(0.001))}` : this.set(percent(share));
  }

  duration(seconds: number): string {
    return this.set(duration(seconds));
  }

  /** Such as `14:05 UTC+2`, for a time in milliseconds since 1970 and a zone that is `offset` seconds ahead of UTC. */
  clock(time: number, offset: number): string {
    const digits = (milliseconds: number): string => new Date(milliseconds).toISOString().slice(11, 16);
    const ahead = digits(1000 * Math.abs(offset)).replace(/^0|:00$/g, '');
    return this.set(`${digits(time + 1000 * offset)} UTC${offset === 0 ? '' : (offset > 0 ? '+' : '-') + ahead}`);
  }

  /** Any quantity, to at least this many significant figures. */
  amount(quantity: ShownQuantity, si: number, count = 3): string {
    const { symbol, of } = shownUnit(quantity, this.units);
    return this.set(`${figures(of(si), count)} ${symbol}`);
  }

  private set(figure: string): string {
    return this.style === 'plain' ? plainSymbol(figure) : figure.replace(' ', '\u00a0');
  }
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(Math.abs(share) < 0.03 ? 1 : 0)} %`;
}

export function duration(seconds: number): string {
  if (seconds < 1) return `${figures(seconds * 1000, 2)} ms`;
  if (seconds < 120) return `${seconds.toFixed(0)} s`;
  return seconds < 7200 ? `${(seconds / 60).toFixed(0)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** At least this many significant figures, and never a power of ten. */
function figures(value: number, count = 3): string {
  const whole = Math.floor(Math.log10(Math.abs(value) || 1)) + 1;
  return value.toFixed(Math.min(3, Math.max(0, count - whole)));
}

/** Whether a place that is known to within so many metres says much on a line of this length. */
export function narrowsSearch(within: number, length: number): boolean {
  return 2 * within < MOST_OF_THE_LINE * length;
}
