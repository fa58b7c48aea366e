import type { VNode } from 'preact';
import type { Alarm } from '../../alarms/alarm.ts';
import { limitAheadWords, marginWords, verdictWords, type LimitAheadFacts } from '../../alarms/messages/limit-ahead.ts';
import type { Remedy } from '../../forecast/judgement.ts';
import type { Changes, Outlook } from '../../forecast/outlook.ts';
import type { LineView } from '../../pipeline/output/line-view.ts';
import { AlarmCard } from '../annunciator/card.tsx';
import { useConsole } from '../context.ts';
import { FactsPanel, type Fact } from '../facts.tsx';
import { duration, hourMinute } from '../format.ts';
import { contentsName } from '../profile/batches.ts';
import { ProsePanel } from '../prose.tsx';
import { isChanged, type Case } from './use-outlook.ts';

const CHANGED_BY: Record<Remedy['change'], keyof Changes> = {
  'outlet-pressure': 'outlet_pressure_pa',
  flow: 'flow_m3_s',
  'feed-density': 'feed_density_kg_m3',
  'feed-yield-stress': 'feed_yield_stress_pa',
};

interface Coming {
  readonly ahead: Omit<LimitAheadFacts, 'time' | 'utc_offset_s'>;
  readonly alarm?: Alarm;
}

/** The limits that are not kept. One that has an alarm is told in that alarm's figures, and in no others. */
export function limitsOf({ alarms }: LineView, { changes, outlook }: Case): Coming[] {
  const alarmed = (isChanged(changes) ? [] : alarms).flatMap((alarm): Coming[] => {
    const { active, facts } = alarm;
    if (!active || facts?.type !== 'limit-ahead') return [];
    return [{ alarm, ahead: { ...facts, in_s: facts.in_s + (facts.time - outlook.time) / 1000 } }];
  });
  const others = outlook.forecast?.margins.filter(
    ({ limit, state }) => state !== 'kept' && !alarmed.some(({ ahead }) => ahead.limit === limit),
  );
  return [...alarmed, ...(others ?? []).map((ahead) => ({ ahead }))];
}

interface LimitsProps {
  readonly view: LineView;
  readonly outlook: Outlook;
  readonly limits: readonly Coming[];
  readonly onTry: (change: Changes) => void;
}

export function LimitsPanel({ view, outlook: { forecast, window, time }, limits, onTry }: LimitsProps): VNode | null {
  const say = useConsole().units.wording(view.length_m);
  if (!forecast) return null;
  const trial = (remedy?: Remedy): VNode | undefined =>
    remedy && (
      <button onClick={() => onTry({ [CHANGED_BY[remedy.change]]: remedy.to })}>See what that change would do</button>
    );
  const calm = limits.length === 0 && verdictWords(forecast.verdict, forecast.horizon_s, say);
  if (calm) return <ProsePanel title={calm.problem} sentences={[calm.action]} />;
  return (
    <>
      {limits.map(({ alarm, ahead }) => {
        if (alarm)
          return (
            <AlarmCard key={alarm.id} alarm={alarm}>
              {trial(ahead.remedy)}
            </AlarmCard>
          );
        const { problem, action, evidence } = limitAheadWords({ ...ahead, window }, time, say);
        return (
          <section key={ahead.limit} class="panel readings alarm" aria-label="Limit that would be passed">
            <h3>{problem}</h3>
            <p class="advice">{action}</p>
            <p>{evidence}</p>
            {trial(ahead.remedy)}
          </section>
        );
      })}
    </>
  );
}

/** Every limit that applies, with the worst that the line comes to. */
export function MarginsPanel({ view, outlook }: { readonly view: LineView; readonly outlook: Outlook }): VNode {
  const say = useConsole().units.wording(view.length_m);
  return (
    <FactsPanel
      title="Worst against each limit"
      facts={outlook.forecast?.margins.map((each) => marginWords(each, say)) ?? []}
    />
  );
}

/** When each batch reaches each station, probe and the outlet. */
export function FrontsPanel({ view, outlook }: { readonly view: LineView; readonly outlook: Outlook }): VNode {
  const arrivals = (outlook.forecast?.fronts ?? [])
    .flatMap(({ arrivals, density_behind_kg_m3: density }) => arrivals.map((each) => ({ ...each, density })))
    .sort((a, b) => a.in_s - b.in_s);
  const facts = arrivals.map(({ id, in_s, density }): Fact => [
    `${contentsName(view, density)} reaches ${id === 'outlet' ? 'the outlet' : id}`,
    `${hourMinute(outlook.time + 1000 * in_s)}, in ${duration(in_s)}`,
  ]);
  return <FactsPanel title="Batches on their way" facts={facts} />;
}
