// A forecast or a what-if case, in words and tables.
import { DateTime } from 'luxon';
import { ASSUMPTIONS } from '../../src/alarms/messages/assumptions.ts';
import { limitAheadWords, verdictWords } from '../../src/alarms/messages/limit-ahead.ts';
import { sentences } from '../../src/alarms/messages/message.ts';
import {
  restartSentences,
  standingSentences,
  surgeSentences,
  windowSentences,
  type Sentence,
} from '../../src/alarms/messages/outlook.ts';
import { Wording } from '../../src/alarms/wording.ts';
import type { Forecast, Outlook, StopOutlook, SurgeOutlook } from '../../src/forecast/outlook.ts';
import type { MonitoredLine } from '../../src/pipeline/monitor/monitored-line.ts';
import type { Block } from '../page/document.ts';

export function outlookBlocks(line: MonitoredLine, outlook: Outlook): Block[] {
  const { forecast, window, stop, assumed, flow_m3_s: flow, outlet_pressure_pa: outlet } = outlook;
  const say = new Wording(line, line.alarms.units);
  const time = DateTime.fromMillis(outlook.time, { zone: line.alarms.timezone });
  const running = `${say.flow(flow)}, fed at ${say.density(outlook.feed_density_kg_m3)}`;
  const atOutlet = outlet === undefined ? '' : `, with ${say.pressure(outlet)} at the outlet`;
  return [
    { type: 'paragraph', text: `${heading(line, outlook.time)}: ${flow > 0 ? running : 'stopped'}${atOutlet}.` },
    ...(forecast ? forecastBlocks(forecast, outlook, say, 60 * time.offset) : []),
    ...section('Operating window', window ? windowSentences(window, say) : []),
    ...section(flow > 0 ? 'If the line stopped now' : 'The stop', [
      ...standingSentences(stop, say),
      ...restartSentences(stop, say),
    ]),
    ...(stop.solids_kg > 0 && stop.restarts.length > 0 ? [restartTable(stop, say)] : []),
    ...section(
      'Assumed',
      assumed.map((name) => ASSUMPTIONS[name]),
    ),
  ];
}

export function surgeBlocks(line: MonitoredLine, surge: SurgeOutlook): Block[] {
  const say = new Wording(line, line.alarms.units);
  return section(
    `${heading(line, surge.time)}: this is ${surge.safe ? '' : 'not '}safe, over the ${say.duration(surge.duration_s)} simulated.`,
    [...surgeSentences(surge, say), !surge.peaked && 'The worst may come later. Give a longer --duration.'],
  );
}

function heading({ id, alarms }: MonitoredLine, time: number): string {
  return `The line "${id}" at ${DateTime.fromMillis(time, { zone: alarms.timezone }).toFormat('yyyy-MM-dd HH:mm:ss ZZZZ')}`;
}

function section(text: string, parts: readonly Sentence[]): Block[] {
  const details = parts.filter((part) => typeof part === 'string');
  return details.length > 0 ? [{ type: 'verdict', tone: 'normal', text, details }] : [];
}

function forecastBlocks(
  { verdict, margins, steps, envelope, fronts, horizon_s }: Forecast,
  { time, window }: Outlook,
  say: Wording,
  offset: number,
): Block[] {
  const warnings = margins
    .filter(({ state }) => state !== 'kept')
    .map((limit) => {
      const { problem, action, evidence } = limitAheadWords({ ...limit, window }, time, say, offset);
      return sentences(problem, action, evidence);
    });
  const calm = verdictWords(verdict, horizon_s, say);
  const share = ({ highest_pa = 0, max_pressure_pa }: Forecast['envelope'][number]): number =>
    highest_pa / max_pressure_pa;
  const top = envelope.reduce((a, b) => (share(b) > share(a) ? b : a));
  const lowest = Math.min(...steps.map(({ lowest_pressure_pa = Infinity }) => lowest_pressure_pa));
  const margin = Math.min(...steps.map(({ deposition_margin = Infinity }) => deposition_margin));
  const last = steps[steps.length - 1].flow_m3_s;
  return section(`The next ${say.duration(horizon_s)}, which is one transit`, [
    calm && `${calm.problem}. ${calm.action}`,
    ...warnings,
    top.highest_pa === undefined
      ? 'Pressures cannot be forecast without a pressure sensor.'
      : `Pressure reaches ${say.pressure(top.highest_pa)} at ${say.place(top.at_m)}, which is ${say.percent(share(top))} of the limit there.`,
    lowest < Infinity && `The lowest pressure is ${say.pressure(lowest)}.`,
    margin < Infinity && `The least margin over the deposit velocity is ${say.percent(margin)}.`,
    say.flow(last) !== say.flow(steps[0].flow_m3_s) && `The flow moves to ${say.flow(last)} along the pumps' curve.`,
    ...fronts.map((front) => {
      const arrivals = front.arrivals.map(
        ({ id, in_s }) => `${id === 'outlet' ? 'the outlet' : id} in ${say.duration(in_s)}`,
      );
      const step = `${say.density(front.density_behind_kg_m3)} behind ${say.density(front.density_ahead_kg_m3)}`;
      return `The front at ${say.place(front.at_m)}, with ${step}, reaches ${arrivals.join(', ')}.`;
    }),
  ]);
}

function restartTable({ restarts, settled }: StopOutlook, say: Wording): Block {
  return {
    type: 'table',
    columns: ['Stop', 'Gel strength', settled ? 'Restart needs over' : 'Restart needs', 'Pipe allows', 'Pumps allow'],
    rows: restarts.map(({ after_s, gel_strength_pa, pressure_pa, pipe_allows_pa, pumps_allow_pa }) => [
      say.duration(after_s),
      `${gel_strength_pa.toFixed(1)} Pa`,
      say.pressure(pressure_pa),
      say.pressure(pipe_allows_pa),
      pumps_allow_pa === undefined ? 'unknown' : say.pressure(pumps_allow_pa),
    ]),
  };
}
