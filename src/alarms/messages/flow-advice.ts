import type { OperatingWindow } from '../../forecast/judgement.ts';
import type { Wording } from '../wording.ts';

type Highest = NonNullable<OperatingWindow['highest']>;

/** Facts of older releases have neither. */
export interface FlowAdvice {
  advised_flow_m3_s?: number;
  /** The highest flow that the line allows, where that is under the one that is needed. */
  out_of_reach?: Highest;
}

export function reachesLimit({ set_by }: Highest): string {
  return set_by === 'pumps' ? 'the pumps reach their limit' : 'pressure reaches its limit';
}

/** What to do where the operating window is empty. */
export function noFlowWords(needed: number, highest: Highest, say: Wording): string {
  const from = highest.flow_m3_s > 0 ? `at about ${say.flow(highest.flow_m3_s)}` : 'before that';
  return `Thin the feed or switch to water, and keep the flow as high as the line allows. It takes ${say.flow(needed)}, and ${reachesLimit(highest)} ${from}.`;
}
