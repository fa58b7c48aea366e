import { settlingYieldStress } from '../../physics/paste.ts';
import { AT_FRONT } from '../margins/deposition.ts';
import type { FrictionRise } from '../diagnosis/friction-rise.ts';
import type { Margins } from '../margins/deposition.ts';
import { timeLeft } from '../margins/trend.ts';
import { depositFitOf } from './deposit-fit.ts';
import type { DepositEvidenceEstimate, DepositionEstimate, DepositPlace } from './estimate.ts';
import { blind, known, KNOWN, learning, type Knowledge } from './knowledge.ts';
import type { PasteEstimate } from './paste.ts';
import { isLaminar, turbulentFlow } from './plant.ts';
import type { Stages } from './stages.ts';

export function depositionOf(stages: Stages, margins: Margins, paste?: PasteEstimate): DepositionEstimate {
  const { line, model, contents, settling, cells } = stages;
  const { route, density, reynolds, flowRatio } = model.gradeline;
  const { deposition } = settling;
  const worst = placeOf(stages, margins, margins.worst);
  const settlesIn = (segment: number, speedShare = 1): boolean => {
    const stress = paste && speedShare * paste.cells[cells.ofSegment(segment)];
    if (stress && stress >= settlingYieldStress(line.sections[route.section[segment]].diameter)) return false;
    return contents.hasSolids(density[segment]) && isLaminar(stages, segment, speedShare);
  };
  // With much contrast, a segment holds two batches, and its mean is a mixture that is not really there.
  const first = density.findIndex((_, i) => settlesIn(i) && model.gradeline.contrastAround(i) < AT_FRONT);
  return {
    knowledge: knowledgeOf(stages),
    worst,
    alarmMargin: known(deposition.state.smoothed),
    depositFlow: contents.densityKnown && (worst ?? !paste) ? deposition.depositFlow() : undefined,
    timeLeft: worst && timeLeft(deposition.state.trend),
    laminar:
      first < 0 || model.flowSource === 'none'
        ? undefined
        : {
            at: deposition.placeOf(first),
            velocity: (Math.abs(model.flow) * flowRatio[first]) / route.area[first],
            reynolds: reynolds[first],
            turbulentFlow: turbulentFlow(stages, first),
          },
    at: (at) => placeOf(stages, margins, Math.min(route.segments - 1, Math.floor(route.locate(at)))),
    wouldBeLaminar(at, speedShare) {
      const segment = Math.min(route.segments - 1, Math.floor(route.locate(at)));
      return settlesIn(segment, speedShare);
    },
  };
}

export function depositEvidenceOf(
  stages: Stages,
  { worst }: Margins,
  rises: readonly FrictionRise[],
): DepositEvidenceEstimate {
  const { settling, beliefs } = stages;
  const { knees, cleanRuns, curve } = settling.evidence.state;
  const factor = settling.learned;
  const gradient = settling.gradientOnSlurry(rises);
  const now =
    gradient === undefined || worst < 0 ? undefined : { velocity: settling.deposition.speedIn(worst), gradient };
  return {
    knees,
    cleanRuns,
    curve,
    now,
    factor,
    suggestedOnly: factor !== undefined && factor < 1 && settling.deposition.anchored,
    visible: beliefs.belief.visible,
    // Alarms read the rest in every cycle.
    get fit(): DepositEvidenceEstimate['fit'] {
      return depositFitOf(stages);
    },
  };
}

/** That there are no solids is known only while a density sensor says so, and of contents that it has seen. */
function knowledgeOf({ model, contents, settling, instruments, limits }: Stages): Knowledge {
  if (model.flowSource === 'none') return blind('no-flow-meter');
  if (!contents.densityKnown) return blind('no-density');
  // A saturated meter shows that the flow is enough, and never that it is too low.
  if (model.flowSource === 'bound' && settling.deposition.state.smoothed < limits.lowMargin) return blind('saturated');
  if (!settling.deposition.flowKnown) return learning('contents-unknown');
  const solids = settling.deposition.state.velocity.some((velocity) => velocity > 0);
  if (solids || instruments.densitometers.length === 0) return KNOWN;
  return contents.guessed(0, model.route.segments) > 0 ? learning('contents-unknown') : KNOWN;
}

function placeOf(
  { line, settling, beliefs }: Stages,
  { bySegment }: Margins,
  segment: number,
): DepositPlace | undefined {
  if (segment < 0 || Number.isNaN(bySegment[segment])) return undefined;
  const { deposition } = settling;
  const { model, calibrated, inRange, spread } = deposition.entryAt(segment);
  const depositVelocity = deposition.state.velocity[segment];
  const learned = settling.learned !== undefined && (settling.learned > 1 || !deposition.anchored);
  const { factor, low, high } = beliefs.belief;
  const believed = deposition.state.believed[segment] / factor;
  return {
    at: deposition.placeOf(segment),
    velocity: depositVelocity * (1 + bySegment[segment]),
    depositVelocity,
    margin: bySegment[segment],
    low: believed * low,
    high: Math.max(depositVelocity, believed * high),
    model: learned ? 'learned' : model,
    calibrated: learned || calibrated,
    inRange: learned || inRange,
    spread: learned ? undefined : spread,
    grainSize: known(settling.grainIn(segment) * (line.slurry.solids?.d50 ?? NaN)),
  };
}
