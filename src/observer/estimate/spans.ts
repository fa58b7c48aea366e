import { TUNING } from '../../tuning.ts';
import { boreLost } from '../diagnosis/bed-size.ts';
import type { FrictionRise } from '../diagnosis/friction-rise.ts';
import { FAST } from '../filter/balance.ts';
import { speedIn, type MomentumBalance } from '../filter/momentum.ts';
import type { Margins } from '../margins/deposition.ts';
import { isRead } from '../sensors/gauge.ts';
import { bedIn, spanKnowledge } from './beds.ts';
import type { SpanEstimate } from './estimate.ts';
import { known, seenClean } from './knowledge.ts';
import type { PasteEstimate } from './paste.ts';
import { isDegraded, tapOf, type Stages } from './stages.ts';

/** The spans that have a length. `rises` is by span. */
export function spansOf(
  stages: Stages,
  rises: readonly FrictionRise[],
  margins: Margins,
  paste?: PasteEstimate,
): SpanEstimate[] {
  const { balances, baselines, watches, contents, settling, envelope, line, cells } = stages;
  const creep = watches.creep.rises();
  const degraded = isDegraded(stages);
  return balances.momentum
    .filter(({ span }) => span.length > 0)
    .map((balance) => {
      const { span, reading, index } = balance;
      const knowledge = spanKnowledge(stages, balance, rises);
      const trusted = span.upstream.usable && span.downstream.usable;
      const loaded = contents.hasSolids(reading.load.density);
      const margin = margins.bySegment.slice(span.first, span.end).filter((each) => !Number.isNaN(each));
      return {
        knowledge,
        from: tapOf(span.upstream),
        to: tapOf(span.downstream),
        density: contents.densityKnown ? reading.load.density : undefined,
        ...frictionOf(stages, balance, trusted),
        creep: known(creep[index]),
        grainSize: loaded
          ? known(settling.grainIn(span.first, span.end) * (line.slurry.solids?.d50 ?? NaN))
          : undefined,
        yieldStress: paste?.measured && loaded ? cells.meanOver(paste.cells, span.first, span.end) : undefined,
        bedFraction: bedIn(stages, balance) || (seenClean(knowledge) ? 0 : undefined),
        nis: baselines.nis(balance),
        margin: known(Math.min(...margin)),
        degraded: degraded || envelope.state.slack[index] === 1 || reading.guessed > 0 || !trusted,
      };
    });
}

function frictionOf(
  { model, baselines, contents }: Stages,
  balance: MomentumBalance,
  trusted: boolean,
): Pick<
  SpanEstimate,
  'reynolds' | 'friction' | 'nominalFriction' | 'baselineFriction' | 'rise' | 'boreLost' | 'solidsShare'
> {
  const { span, reading } = balance;
  const { filter } = baselines;
  if (model.flowSource === 'none' || Math.abs(speedIn(span, model, reading.flow)) <= TUNING.line.leastSpeed / 2)
    return {};
  const { size, dynamic } = balance.windows[FAST];
  const perFactor = contents.densityKnown ? dynamic * contents.volumeScale ** 2 : NaN;
  const heard = isRead(span.upstream) && isRead(span.downstream) && span.measurable && model.flowSource === 'meter';
  const measured = heard ? balance.measured(filter) / perFactor : NaN;
  const learned = baselines.learnedFor(balance) > 0;
  const expected = learned ? balance.expected(filter) : NaN;
  const rise = measured > 0 && trusted && reading.guessed === 0 ? balance.residual(filter) / expected : NaN;
  const { solids, grind } = balance.solidsShares(filter);
  return {
    reynolds: known(reading.load.reynolds * contents.volumeScale),
    friction: measured > 0 ? known(measured) : undefined,
    nominalFriction: known(size / dynamic),
    baselineFriction: known(expected / perFactor),
    rise: known(rise),
    boreLost: known(boreLost(rise)),
    solidsShare: learned ? known(solids > 0 ? Math.max(0, solids + grind) : 0) : undefined,
  };
}
