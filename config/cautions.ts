import type { Wording } from '../src/alarms/wording.ts';
import { conditionsIn, ranged, type DepositionRange } from '../src/physics/deposition/conditions.ts';
import { DEPOSITION_MODELS } from '../src/physics/deposition/models.ts';
import { depositVelocity } from '../src/physics/deposition/rule.ts';
import { SLIDING_SLOPE } from '../src/physics/deposition/slope.ts';
import { endingAt } from '../src/physics/ending-at.ts';
import type { Line } from '../src/physics/line.ts';
import { finesAgree } from '../src/physics/grading.ts';
import { outsideRange } from '../src/physics/range.ts';
import { pumpStations } from '../src/physics/pump/station.ts';
import { densityKnownFrom, placesOf, plainSpans, watchedSpans } from './coverage.ts';
import { featuresOf } from './features.ts';
import { typicalConcentration } from './usual-running.ts';

const MOST_STRETCHES = 5;

/** An instrument within this share of the length from an end counts as being at it. */
const NEAR_END = 0.05;

/** What is allowed in a config, and still worth an engineer's second look. */
export function cautionsOf(line: Line, say: Wording): string[] {
  return [
    ...bareShares(line),
    ...oddFines(line),
    ...idleStandby(line),
    ...steepStretches(line, say),
    ...modelRange(line),
    ...unseenEnds(line, say),
    ...hiddenSpans(line, say),
    ...unseenBatches(line, say),
    ...nearOutlets(line),
  ];
}

/** Plants mostly show solids by weight, but a bare % has always meant by volume here. */
export function bareShares({ sensors }: Line): string[] {
  return sensors
    .filter(({ kind, unit }) => kind === 'density' && unit === '%')
    .map(
      ({ tag }) =>
        `${tag} has the unit %, which is read as solids by volume. Most density meters show % by weight: write %wt if it does, or %vol to confirm.`,
    );
}

function oddFines({ slurry: { solids } }: Line): string[] {
  if (!solids?.finesFraction || finesAgree(solids.d50, solids.finesFraction) || solids.finesFraction === 0.5) return [];
  return [
    'slurry.fines contradicts d50: over half of the solids are fines only if d50 is under 75 um. Friction and the deposit velocity go by d50.',
  ];
}

function idleStandby(line: Line): string[] {
  return pumpStations(line)
    .flatMap(({ banks }) => banks.filter(({ length }) => length > 1))
    .flatMap((bank) => {
      const pumps = bank.map(([first]) => first);
      const untold = pumps.filter(
        (pump) =>
          pump.running === undefined &&
          pumps.some((other) => other !== pump && (pump.speed === undefined || other.speed === pump.speed)),
      );
      return untold.map(
        ({ id }) =>
          `Pump ${id} is in parallel with others, and is taken to run whenever they do. If it can stand by, give it running.`,
      );
    });
}

function steepStretches({ profile, slurry }: Line, say: Wording): string[] {
  if (!slurry.solids || slurry.paste) return [];
  const stretches: { from: number; to: number; angle: number }[] = [];
  for (const [i, { at, elevation }] of profile.slice(1).entries()) {
    const angle = Math.asin(Math.min(1, Math.abs(elevation - profile[i].elevation) / (at - profile[i].at)));
    if (angle <= SLIDING_SLOPE) continue;
    const last = stretches.at(-1);
    if (last?.to === profile[i].at) Object.assign(last, { to: at, angle: Math.max(angle, last.angle) });
    else stretches.push({ from: profile[i].at, to: at, angle });
  }
  const degrees = (angle: number): string => `${((angle * 180) / Math.PI).toFixed(1)}°`;
  const cautions = stretches
    .slice(0, MOST_STRETCHES)
    .map(
      ({ from, to, angle }) =>
        `From ${say.place(from)} to ${say.place(to)} the slope reaches ${degrees(angle)}. Above ` +
        `${degrees(SLIDING_SLOPE)}, solids may slide at a stop and plug the low point: flush before stopping.`,
    );
  const more = stretches.length - MOST_STRETCHES;
  return more > 0 ? [...cautions, `Further stretches as steep: ${more}.`] : cautions;
}

const SHOWN_AS = {
  diameter: ['the bore', 1e3, ' mm'],
  d50: ['d50', 1e6, ' um'],
  densityRatio: ['the density ratio', 1, ''],
  concentration: ['the concentration', 100, ' %'],
} as const;

function modelRange(line: Line): string[] {
  const { deposition: rule, slurry, sections } = line;
  const { solids, concentration } = slurry;
  if (!solids || rule.kind === 'velocity' || (slurry.paste && rule.kind === 'first-guess')) return [];
  const cases = [...new Set(sections.map(({ diameter }) => diameter))].map((diameter) =>
    conditionsIn(diameter, slurry, solids, concentration ?? typicalConcentration(line)),
  );
  const fix = 'Give a measured deposition.velocity, or a calibration from `calibrate deposition`.';
  if (rule.kind === 'ensemble' || rule.kind === 'first-guess') {
    const inRange = cases.every((conditions) => depositVelocity(rule, conditions).inRange);
    return [
      `The deposit velocity is a first guess from published models${inRange ? '' : ', outside their range'}, until the line has shown its own. ${fix}`,
    ];
  }
  const range: DepositionRange = rule.kind === 'model' ? DEPOSITION_MODELS[rule.model].range : rule.calibration.range;
  const outside = cases.flatMap((conditions) =>
    outsideRange(range, ranged(conditions))
      .filter((key) => key !== 'concentration' || concentration)
      .map((key) => {
        const [name, gain, unit] = SHOWN_AS[key];
        const [value, min, max] = [ranged(conditions)[key], ...(range[key] ?? [])].map((si) =>
          Number((si * gain).toPrecision(3)),
        );
        return `${name} is ${value}${unit}, against ${min} to ${max}${unit}`;
      }),
  );
  const name = rule.kind === 'model' ? `model ${rule.model}` : 'calibration';
  return outside.length === 0
    ? []
    : [`The deposition ${name} is outside its range: ${[...new Set(outside)].join('; ')}. ${fix}`];
}

function unseenEnds(line: Line, say: Wording): string[] {
  const { length } = line;
  const covered = (kind: 'pressure' | 'flow', what: string): string[] => {
    const places = placesOf(line, kind);
    const [from, to] = [Math.min(...places), Math.max(...places)];
    if (!(to > from) || (from <= NEAR_END * length && to >= (1 - NEAR_END) * length)) return [];
    return [`${what} only between the outermost ${kind} sensors, from ${say.place(from)} to ${say.place(to)}.`];
  };
  return [...covered('pressure', 'Friction is measured'), ...covered('flow', 'Leaks are seen')];
}

function hiddenSpans(line: Line, say: Wording): string[] {
  const places = placesOf(line, 'pressure');
  const plain = plainSpans(line);
  return places.slice(1).flatMap((to, i) => {
    if (plain.length === 0 || plain.some((span) => span.to === to)) return [];
    return `No bed is seen from ${say.place(places[i])} to ${say.place(to)}, where a station hides the friction. Give it a pressure sensor on each side.`;
  });
}

function unseenBatches(line: Line, say: Wording): string[] {
  if (placesOf(line, 'density').length === 0) {
    return line.slurry.solids && watchedSpans(line).length > 0
      ? ['With no density sensor, a water batch or a change of concentration will raise false bed and blockage alarms.']
      : [];
  }
  const first = densityKnownFrom(line);
  if (first === 0) return [];
  const late = line.pumps.some(({ type, at }) => type === 'centrifugal' && at < first);
  return [
    `Density is first measured at ${say.place(first)}, so a batch is not seen before it gets there, and no bed in a span ` +
      `that begins before it.${late ? " A pump's head is judged only once its slurry has arrived there." : ''}`,
  ];
}

/** Sensors beyond the outlet in use read nothing of the flow. */
function nearOutlets(line: Line): string[] {
  const enabled = (part: Line): string[] =>
    featuresOf(part).flatMap((feature) => (feature.enabled ? feature.name : []));
  return line.outlets.slice(0, -1).flatMap(({ id, at }) => {
    const kept = enabled(endingAt(line, at));
    const lost = enabled(line).filter((name) => !kept.includes(name));
    return lost.length > 0 ? `While the line discharges at ${id}, these are off: ${lost.join('; ')}.` : [];
  });
}
