import { indexIn, readAt } from '../physics/waterhammer/route.ts';
import { TUNING } from '../tuning.ts';
import { judge, type JudgeOptions } from './judge.ts';
import type { Judgement } from './judgement.ts';
import type { EnvelopeAhead, Forecast, FrontAhead, Picture, StepAhead } from './outlook.ts';
import type { Pressures } from './pressures.ts';
import type { Step, Transit } from './transit.ts';

const T = TUNING.forecast;

/** The line over its next transit, at a flow above zero, and the judgement of that. */
export function forecast(
  transit: Transit,
  { withPictures, ...options }: JudgeOptions & { readonly withPictures?: boolean } = {},
): { forecast: Forecast; judgement: Judgement } {
  const { pressures } = transit;
  const record = new Recorder(pressures);
  const pictures: Picture[] = [];
  const judgement = judge(transit, {
    ...options,
    visit(step) {
      if (withPictures && step.pumped % (pressures.snapshot.contents.length / T.pictures) === 0)
        pictures.push(pictureOf(pressures, step));
      record.visit(step);
    },
  });
  const { steps } = record;
  const { verdict, margins } = judgement;
  return {
    judgement,
    forecast: {
      horizon_s: steps[steps.length - 1].in_s,
      envelope: record.envelope(),
      steps,
      pictures,
      fronts: frontsOf(transit, steps),
      limits: margins.filter(({ state }) => state === 'passed'),
      verdict,
      margins,
    },
  };
}

/** Keeps the extremes of a transit, by step and by place. */
class Recorder {
  readonly steps: StepAhead[] = [];
  private readonly highest: Float64Array;
  private readonly lowest: Float64Array;
  private readonly sigma: Float64Array;
  private readonly margin: Float64Array;

  constructor(private readonly pressures: Pressures) {
    const byPoint = (value: number): Float64Array => new Float64Array(pressures.actual.length).fill(value);
    [this.highest, this.lowest] = [byPoint(-Infinity), byPoint(Infinity)];
    [this.sigma, this.margin] = [byPoint(0), byPoint(Infinity)];
  }

  visit({ seconds, flow }: Step): void {
    const { actual, sigma, exemptFrom, losses, snapshot } = this.pressures;
    let share = -Infinity;
    let lowest = Infinity;
    let least = Infinity;
    for (let i = 0; i < actual.length; i++) {
      const margin = losses.margin[Math.min(i, actual.length - 2)];
      this.highest[i] = Math.max(this.highest[i], actual[i]);
      this.lowest[i] = Math.min(this.lowest[i], actual[i]);
      this.sigma[i] = Math.max(this.sigma[i], sigma[i]);
      if (margin < this.margin[i]) this.margin[i] = margin;
      if (margin < least) least = margin;
      share = Math.max(share, actual[i] / snapshot.points[i].maxPressure);
      if (i < exemptFrom) lowest = Math.min(lowest, actual[i]);
    }
    this.steps.push({
      in_s: seconds,
      flow_m3_s: flow,
      inlet_pressure_pa: finite(actual[0]),
      pressure_share: finite(share),
      lowest_pressure_pa: finite(lowest),
      deposition_margin: finite(least),
    });
  }

  envelope(): EnvelopeAhead[] {
    const { snapshot, line, exemptFrom } = this.pressures;
    return snapshot.points.map(({ at, elevation, maxPressure, pressure }, i) => ({
      at_m: at,
      elevation_m: elevation,
      max_pressure_pa: maxPressure,
      now_pa: finite(i < exemptFrom ? Math.max(line.slurry.vapourPressure, pressure) : this.lowest[i]),
      highest_pa: finite(this.highest[i]),
      lowest_pa: finite(this.lowest[i]),
      sigma_pa: finite(this.sigma[i]),
      least_margin: finite(this.margin[i]),
    }));
  }
}

function pictureOf({ snapshot, losses, actual, known }: Pressures, { pumped, seconds }: Step): Picture {
  const { volumes, cellVolume, density, margin } = losses;
  const places = Float64Array.from(snapshot.points, ({ at }) => at);
  const segments = Array.from(places, (_, i) => Math.min(i, places.length - 2));
  return {
    in_s: seconds,
    pressure_pa: known ? Array.from(actual, Math.round) : undefined,
    density_kg_m3: segments.map((i) => Math.round(density[i])),
    deposition_margin: segments.map((i) => finite(margin[i]) ?? null),
    fronts: snapshot.fronts.flatMap(({ at, densityBehind }) => {
      const volume = readAt(volumes, indexIn(places, at)) + pumped * cellVolume;
      if (volume >= volumes[volumes.length - 1]) return [];
      return { at_m: readAt(places, indexIn(volumes, volume)), density_behind_kg_m3: densityBehind };
    }),
  };
}

function frontsOf({ pressures, stride }: Transit, steps: readonly StepAhead[]): FrontAhead[] {
  const { line, snapshot, losses } = pressures;
  if (snapshot.fronts.length === 0) return [];
  const places = Float64Array.from(snapshot.points, ({ at }) => at);
  const times = Float64Array.from(steps, ({ in_s }) => in_s);
  const stepsTo = (at: number): number => readAt(losses.volumes, indexIn(places, at)) / losses.cellVolume / stride;
  const end = places[places.length - 1];
  const marks = [...line.stations, ...line.probes].filter(({ at }) => at < end).sort((a, b) => a.at - b.at);
  return snapshot.fronts.map((front) => ({
    at_m: front.at,
    density_ahead_kg_m3: front.densityAhead,
    density_behind_kg_m3: front.densityBehind,
    arrivals: [...marks, { id: 'outlet', at: end }]
      .filter(({ at }) => at >= front.at)
      .map(({ id, at }) => ({
        id,
        at_m: at,
        in_s: readAt(times, Math.min(times.length - 1, stepsTo(at) - stepsTo(front.at))),
      })),
  }));
}

export function finite(value: number): number | undefined {
  return Number.isFinite(value) ? value : undefined;
}
