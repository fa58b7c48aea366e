import { ATMOSPHERE } from '../../physics/constants.ts';
import { boreArea, sectionAt, type Line, type Sensor } from '../../physics/line.ts';
import { mixtureDensity, waveSpeed, type Slurry } from '../../physics/mixture.ts';
import type { Interval } from '../../physics/range.ts';
import { TUNING } from '../../tuning.ts';
import { canSaturate } from './ceiling.ts';

const T = TUNING.limits;

/** Pa above the vapour pressure at which dissolved air comes out, and holds the pressure of a cavity. */
const GAS_RELEASE = 20_000;

/** What a sensor's readings are judged against, in its own SI unit. */
export interface Limits {
  /** Outside these, the transmitter's range or physics rules a reading out. */
  readonly min: number;
  readonly max: number;
  /** A reading of ordinary size. */
  readonly scale: number;
  /** A step smaller than this does no harm even if it is false, so it is never screened. */
  readonly harmless: number;
  /** The pressure, in Pa, of a wave that moves this sensor by one unit. Zero if waves do not move it. */
  readonly impedance: number;
  /** For a pressure on the line: the pipe's limit there, and how many pumps lie upstream. */
  readonly rating?: number;
  readonly pumpsBefore?: number;
  /** A pressure under this is near the vapour pressure, at which a sound gauge stands still. */
  readonly boiling?: number;
  /** A piston pump's pulsation reaches it. */
  readonly pulsed?: boolean;
  /** For the density of a line that should carry solids: a reading under this shows none. */
  readonly water?: number;
}

export function limitsOf(line: Line, sensor: Sensor): Limits {
  // What does not read the line by itself may jump, stand still or show an empty pipe, and be sound.
  const idle = { min: -Infinity, max: Infinity, harmless: Infinity, impedance: 0 };
  const natural = { ...naturalLimits(line, sensor), ...(sensor.idleAt !== undefined && idle) };
  if (!sensor.range || (sensor.idleAt ?? 0) > line.length) return natural;
  const { min, max } = sensor.range;
  return { ...natural, min, max: canSaturate(sensor) ? max + T.overRange * (max - min) : max };
}

export function possibleDensities(slurry: Slurry): Interval {
  const packed = mixtureDensity(slurry, T.impossibleConcentration);
  return [T.lightestLiquid * slurry.carrierDensity, Math.max(T.heaviestLiquid * slurry.carrierDensity, packed)];
}

function placeLimits({ sections, pumps }: Line, { at, side }: Sensor): Pick<Limits, 'rating' | 'pumpsBefore'> {
  if (at === undefined) return {};
  const ratings = sections.filter(({ from, to }) => from <= at && at <= to).map(({ maxPressure }) => maxPressure);
  const before = pumps.filter((pump) => pump.at < at || (pump.at === at && side !== 'upstream'));
  return { rating: Math.min(...ratings), pumpsBefore: before.length };
}

function naturalLimits(line: Line, sensor: Sensor): Limits {
  const { slurry } = line;
  const section = sectionAt(line, sensor.at ?? 0);
  const area = boreArea(section.diameter);
  switch (sensor.kind) {
    case 'pressure': {
      const scale = section.maxPressure;
      const min = -ATMOSPHERE - T.belowVacuum * scale;
      const pulsed = line.pumps.some(({ type }) => type === 'piston');
      const harmless = T.harmlessPressure * scale;
      const boiling = slurry.vapourPressure + GAS_RELEASE;
      return {
        min,
        max: T.burst * scale,
        scale,
        harmless,
        impedance: 1,
        pulsed,
        boiling,
        ...placeLimits(line, sensor),
      };
    }
    case 'flow': {
      const density = mixtureDensity(slurry, slurry.concentration ?? T.assumedConcentration);
      const impedance = (density * waveSpeed(section, slurry, density)) / area;
      const max = T.impossibleSpeed * area;
      return { min: -max, max, scale: TUNING.line.ordinarySpeed * area, harmless: T.harmlessSpeed * area, impedance };
    }
    case 'density': {
      const scale = slurry.carrierDensity;
      const [min, max] = possibleDensities(slurry);
      const loaded = slurry.solids !== undefined && slurry.concentration !== 0 && sensor.at !== undefined;
      const water = loaded ? mixtureDensity(slurry, TUNING.contents.solidsFrom) : undefined;
      return { min, max, scale, harmless: T.harmlessDensity * scale, impedance: 0, water };
    }
    case 'temperature':
      return { min: T.temperatures[0], max: T.temperatures[1], scale: 1, harmless: Infinity, impedance: 0 };
    default:
      return { min: -Infinity, max: Infinity, scale: 1, harmless: Infinity, impedance: 0 };
  }
}
