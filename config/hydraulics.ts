import { reachesLimit } from '../src/alarms/messages/flow-advice.ts';
import { steadyLimitWords } from '../src/alarms/messages/limit-ahead.ts';
import { marginLimit } from '../src/alarms/settings.ts';
import type { Wording } from '../src/alarms/wording.ts';
import type { LimitAhead } from '../src/forecast/judgement.ts';
import { boreArea, sectionAt, volumeTo, type PistonPump } from '../src/physics/line.ts';
import { weightFraction } from '../src/physics/mixture.ts';
import { pumpStations, stationDuty } from '../src/physics/pump/station.ts';
import { pasteStress } from '../src/physics/paste.ts';
import { slurryModelOf } from '../src/physics/settling/slurry-friction.ts';
import { operatingFlow } from '../src/physics/steady/operating-point.ts';
import { steadyPressures } from '../src/physics/steady/pressures.ts';
import type { MonitoredLine } from '../src/pipeline/monitor/monitored-line.ts';
import { likelyMistake } from './likely-mistakes.ts';
import { significant } from './number-words.ts';
import { ratedReadings, type Running } from './usual-running.ts';

/** What a config's figures come to, for an engineer to hold against the real line. */
export interface Hydraulics {
  readonly figures: (readonly [label: string, value: string])[];
  /** Where those figures pass a limit. */
  readonly warnings: string[];
}

/** J/kg in one kWh/t. */
const KWH_PER_TONNE = 3600;

/** A share of the limit. A flow or an outlet pressure that was chosen to just keep a limit does not pass it. */
const ROUNDING = 1e-3;

export function hydraulicsOf(line: MonitoredLine, running: Running, say: Wording): Hydraulics {
  const figures = [pipeAndSlurry, deposition, pressures, centrifugalPumps, pistonPumps]
    .flatMap((part) => part(line, running, say))
    .filter((figure) => typeof figure === 'object');
  const mistake = likelyMistake(line, running, say);
  const passed = running.judgement.margins.filter(
    (each) => isPassed(each) && !(running.assumed.flow && each.limit === running.least?.set_by),
  );
  const warnings = passed.map(
    (each) =>
      steadyLimitWords(each, say) +
      (each.limit === 'pump-pressure'
        ? ' If they do deliver it, check the pumps, the bore and the profile in the config.'
        : ''),
  );
  return { figures, warnings: mistake ? [mistake] : warnings };
}

/** One that does not apply is false or undefined. */
type Figure = Hydraulics['figures'][number] | false | undefined;

type Part = (line: MonitoredLine, running: Running, say: Wording) => Figure[];

const isPassed = ({ margin, allowed }: LimitAhead): boolean => margin < -ROUNDING * Math.abs(allowed);

const distinct = (texts: string[]): string => [...new Set(texts)].join(', ');

const pipeAndSlurry: Part = (line, { concentration, contents, assumed }, say) => {
  const { sections, profile, slurry } = line;
  const heights = profile.map(({ elevation }) => elevation).sort((a, b) => a - b);
  const [inlet, outlet] = [profile[0], profile[profile.length - 1]].map(({ elevation }) => say.height(elevation));
  const figures: Hydraulics['figures'] = [
    ['Bore', distinct(sections.map(({ diameter }) => say.amount('bore', diameter, 4)))],
    [
      'Elevation',
      `${inlet} at the inlet, ${outlet} at the outlet, and from ${say.height(heights[0])} to ${say.height(heights[heights.length - 1])} in all`,
    ],
    ['Volume', say.amount('volume', volumeTo(line, line.length))],
  ];
  if (slurry.solids) {
    const shares = `${say.percent(concentration)} solids by volume, ${say.percent(weightFraction(slurry, concentration))} by weight`;
    const note = assumed.concentration ? ' (assumed: give slurry.concentration)' : '';
    figures.push(['Slurry', `${say.density(contents[0].density)}, ${shares}${note}`]);
    figures.push([
      'Friction',
      slurry.paste
        ? `laminar by design, for a paste with a yield stress of ${say.stress(pasteStress(slurry))}`
        : `by ${slurryModelOf(slurry)}, for a d50 of ${significant(1e6 * slurry.solids.d50, 3)} um`,
    ]);
  }
  return figures;
};

const deposition: Part = (line, { least, judgement, snapshot }, say) => {
  const { least_energy: energy } = judgement.window;
  const deposit = judgement.margins.find(({ limit }) => limit === 'deposition');
  if (!least || !deposit) return [];
  const rule = line.deposition;
  const sources = {
    velocity: 'as measured',
    calibration: "the calibration's upper bound",
    ensemble: 'uncalibrated',
    'first-guess': 'a first guess',
  };
  const i = snapshot.points.findLastIndex(({ at }) => at <= deposit.at_m);
  const { at } = snapshot.points[i];
  const speed = (snapshot.flow * snapshot.segments[i].flowRatio) / boreArea(sectionAt(line, at).diameter);
  const velocity = (snapshot.depositAllowance * speed) / (1 + deposit.worst);
  const why =
    least.set_by === 'deposition' ? `for a margin of ${say.percent(marginLimit(line.alarms))}` : 'for turbulent flow';
  return [
    [
      'Deposit velocity',
      `${say.speed(velocity)} at ${say.place(at)} (${rule.kind === 'model' ? `by ${rule.model}` : sources[rule.kind]})`,
    ],
    ['Least flow', `${say.flow(least.flow_m3_s)}, ${why}`],
    energy && [
      'Least energy',
      `${significant(energy.energy_j_kg / KWH_PER_TONNE, 3)} kWh/t at ${say.flow(energy.flow_m3_s)}, before the pumps' losses`,
    ],
  ];
};

const pressures: Part = (line, running, say) => {
  const { flow, assumed, outletPressure, least, judgement } = running;
  const { stretches, points, walk, inletPressure, transitTime } = steadyPressures(line, flow, running);
  const [highest, lowest] = ['overpressure', 'slack-flow'].map((name) =>
    judgement.margins.find(({ limit }) => limit === name),
  );
  const cap = judgement.window.highest;
  const speeds = distinct(stretches.map((each) => say.speed(each.flow / boreArea(each.section.diameter))));
  const stations = line.stations.map(({ id, kind, at, losses }): Figure => {
    if (kind !== 'booster')
      return kind === 'choke' && losses.length === 0 && [`  Station ${id}`, 'has no loss given, so it is left out'];
    const i = points.findIndex((point) => point.at === at);
    const curved = line.pumps.some((pump) => pump.at === at && pump.type === 'centrifugal');
    const how = !curved
      ? ' (it has no pump curve, so it is taken to draw down to its least suction)'
      : walk.ifFull[i] === walk.suction[i]
        ? ' (slowed, so as not to draw under its least suction)'
        : '';
    return [
      `  Booster ${id}`,
      `${say.pressure(walk.actual[i])} suction, ${say.pressure(walk.actual[i + 1])} discharge, at ${say.place(at)}${how}`,
    ];
  });
  return [
    cap && [
      'Highest flow',
      cap.flow_m3_s > 0 ? `${say.flow(cap.flow_m3_s)}, where ${reachesLimit(cap)} at ${say.place(cap.at_m)}` : 'none',
    ],
    [
      `At ${say.flow(flow)}`,
      speeds + (assumed.flow ? ` (${least ? 'the least flow' : 'assumed'}: give operation.flow)` : ''),
    ],
    ['  Transit time', say.duration(transitTime)],
    ['  Inlet pressure', say.pressure(inletPressure)],
    ...stations,
    [
      '  Outlet pressure',
      say.pressure(outletPressure) +
        (assumed.outletPressure ? ' (the least that keeps the line full: give operation.outletPressure)' : ''),
    ],
    highest && [
      '  Nearest the limit',
      `${say.pressure(highest.worst)} at ${say.place(highest.at_m)}, ${say.percent(highest.worst / highest.allowed)} of maxPressure`,
    ],
    [
      '  Lowest pressure',
      !lowest || (line.openOutlet && !isPassed(lowest))
        ? 'at the open outlet'
        : `${isPassed(lowest) ? 'slack' : say.pressure(lowest.worst)} at ${say.place(lowest.at_m)}, against a minPressure of ${say.pressure(lowest.allowed)}`,
    ],
  ];
};

const centrifugalPumps: Part = (line, running, say) => {
  const station = pumpStations(line).find(({ at, banks }) => at === 0 && banks.length > 0);
  if (!station) return [];
  const pumped = { ...running.contents[0], slurry: line.slurry };
  const counts = Array.from({ length: Math.max(...station.banks.map(({ length }) => length)) }, (_, i) => i + 1);
  const cases = counts.map((duty): [string, string] => {
    const read = ratedReadings(line, duty);
    const flow = operatingFlow(line, { ...running, read });
    const { rise, pumps } = stationDuty(station, flow ?? 0, pumped, read);
    const meets =
      flow === undefined
        ? 'does not reach the line at any flow'
        : `meets the line at ${say.flow(flow)} and ${say.pressure(rise)}`;
    const onCurve = flow === undefined || pumps.every((pump) => pump.onCurve);
    return [
      `Pump ${pumps.map(({ pump }) => pump.id).join(' + ')}`,
      `${meets}, at rated speed${onCurve ? '' : ', beyond the end of its curve'}`,
    ];
  });
  return [...new Map(cases)];
};

const pistonPumps: Part = (line, { flow }, say) =>
  line.pumps.map(
    (pump) => pump.type === 'piston' && pump.at === 0 && [`Pump ${pump.id}`, pistonWords(pump, flow, say)],
  );

function pistonWords({ displacement, ratedSpeed }: PistonPump, flow: number, say: Wording): string {
  if (ratedSpeed !== undefined) return `delivers up to ${say.flow(displacement * ratedSpeed)}`;
  return `would deliver ${say.flow(flow)} alone at ${significant((60 * flow) / displacement, 3)} strokes a minute`;
}
