import { nominalTablesOf, slopeAllowanceIn } from '../../forecast/nominal-table.ts';
import { NOMINAL_FRICTION, type LearnedFriction, type Snapshot } from '../../forecast/snapshot.ts';
import { GRAVITY } from '../../physics/constants.ts';
import { indexIn, readAt } from '../../physics/waterhammer/route.ts';
import { TUNING } from '../../tuning.ts';
import { RANGE_SIGMAS } from '../beds/belief.ts';
import type { BlindReason } from '../estimate/knowledge.ts';
import { pasteOf } from '../estimate/paste.ts';
import type { Present } from '../estimate/present.ts';
import type { MomentumBalance } from '../filter/momentum.ts';

const T = TUNING.forecast;

/** Why no snapshot can be taken, if none can. */
export function whyNoSnapshot({ model, contents, operation }: Present): BlindReason | undefined {
  if (model.flowSource === 'none') return 'no-flow-meter';
  if (!contents.densityKnown) return 'no-density';
  return model.flow > 0 || operation.state.stillFor > 0 ? undefined : 'low-flow';
}

export function snapshotOf(present: Present, time: number): Omit<Snapshot, 'unswept' | 'variation'> {
  const { line, model, contents, operation, envelope, instruments, beliefs, balances } = present;
  const { route, waves, gradeline } = model;
  const { mode, stillFor, usualSpeed } = operation.state;
  const cells = cellsOf(present);
  const pipes = balances.momentum.filter(({ span }) => span.measurable);
  const frictions = new Map(pipes.map((balance) => [balance, learnedFriction(present, balance)]));
  return {
    time,
    points: Array.from(route.at, (at, i) => ({
      at,
      elevation: route.elevation[i],
      maxPressure: route.maxPressure[i],
      pressure: model.modelled ? waves.pressureAt(i) : NaN,
      sigma: envelope.state.sigma[i],
    })),
    segments: Array.from(route.section, (section, i) => {
      const nearest = pipes.find(({ span }) => i < span.end) ?? pipes.at(-1);
      const own = balances.momentum.find(({ span }) => span.first <= i && i < span.end);
      const guessed = contents.guessed(i, i + 1);
      const weight = gradeline.density[i] * GRAVITY * Math.abs(route.elevation[i + 1] - route.elevation[i]);
      return {
        section,
        flowRatio: gradeline.flowRatio[i],
        friction: (nearest && frictions.get(nearest)) ?? NOMINAL_FRICTION,
        doubt: guessed * T.guessShare * weight + (own ? mismatchPerMetre(present, own) * route.lengthOf(i) : 0),
        slack: own !== undefined && envelope.state.slack[own.span.index] === 1 && envelope.state.low !== undefined,
      };
    }),
    contents: cells,
    feed: cells[0],
    paste: pasteOf(present),
    solidsFrom: instruments.densitometers.length > 0 ? TUNING.contents.solidsFrom : Number.MIN_VALUE,
    fronts: contents
      .fronts()
      .reverse()
      .map(({ volume, upstream, downstream }) => ({
        at: route.placeOfVolume(volume),
        densityAhead: downstream,
        densityBehind: upstream,
      })),
    flow: stillFor > 0 ? 0 : model.flow,
    usualFlow: (usualSpeed * contents.lineVolume) / line.length || (line.operation.flow ?? 0),
    volumeScale: contents.volumeScale,
    readings: line.sensors.map((_, i) => (instruments.gauges[i].usable ? instruments.gauges[i].corrected : NaN)),
    ...depositFactors(present),
    depositSigma: Math.log(beliefs.belief.high / beliefs.belief.low) / (2 * RANGE_SIGMAS),
    bedFraction: beliefs.regime.state.episode ? beliefs.belief.fraction : 0,
    frictionSigma: frictionSigma(present, pipes),
    measuredShare: Math.max(0, 1 - contents.guessed(0, route.segments)),
    stoppedFor: mode === 'stopped' ? stillFor : undefined,
  };
}

/** Equal parts of the volume that has entered, each at the density that it entered with. */
function cellsOf({ contents, model }: Present): number[] {
  const { route, flowRatio } = model.gradeline;
  const entered = new Float64Array(route.segments + 1);
  flowRatio.forEach((ratio, i) => (entered[i + 1] = entered[i] + (route.volume[i + 1] - route.volume[i]) / ratio));
  return Array.from({ length: T.cells }, (_, i) => {
    const at = readAt(route.at, indexIn(entered, ((i + 0.5) * entered[route.segments]) / T.cells));
    return contents.inflows.diluted(contents.densityAt(at), { at }, { at: 0 }, model.flow);
  });
}

/** The filter's states, as `MomentumBalance` applies them. */
function learnedFriction({ baselines }: Present, { index }: MomentumBalance): LearnedFriction {
  const { values } = baselines.filter;
  const { shared, own, ownWater, grind } = baselines.states;
  const onWater = values[shared.water] + values[ownWater[index]];
  return {
    water: 1 + values[own[index]] + values[shared.viscosity] + onWater,
    loaded: values[shared.slurry] - onWater - values[shared.bend],
    squared: values[shared.bend],
    rate: values[shared.rate],
    solids: 1 + values[own[index]] + values[shared.solids] + values[grind[index]],
  };
}

function frictionSigma({ baselines, model }: Present, pipes: readonly MomentumBalance[]): Snapshot['frictionSigma'] {
  const { shared, own, ownWater, grind } = baselines.states;
  const solids = Math.max(...model.shapes.map(({ solidsShare }) => solidsShare));
  const sigma = (states: (span: number) => number[], slopes: number[]): number => {
    const rows = pipes.map(({ index }) => ({
      states: Int32Array.from(states(index)),
      slopes: Float64Array.from(slopes),
    }));
    const variances = rows.map((row) => baselines.filter.varianceOf(row));
    const variance = variances.reduce((sum, each) => sum + each, 0) / variances.length;
    return rows.length > 0
      ? Math.max(T.leastFrictionShare, Math.sqrt(variance))
      : baselines.filter.variables[shared.slurry].prior;
  };
  return {
    water: sigma((i) => [own[i], shared.water, ownWater[i]], [1, 1, 1]),
    slurry: sigma((i) => [own[i], shared.slurry, shared.solids, grind[i]], [1, 1 - solids, solids, solids]),
  };
}

/** In a span whose contents are partly a guess, all that the published models do not explain may leave with them. */
function mismatchPerMetre({ model }: Present, { span, reading }: MomentumBalance): number {
  if (reading.guessed === 0 || !span.measurable) return 0;
  const { frictionScale, extraLoss } = model.corrections[span.index];
  return Math.abs((frictionScale - 1) * reading.friction + extraLoss) / span.length;
}

/** As at the place where the deposit velocity is furthest above the config's. */
function depositFactors({ line, model, settling }: Present): Pick<Snapshot, 'depositFactor' | 'depositAllowance'> {
  const { deposition } = settling;
  const { route } = model;
  const tables = nominalTablesOf(line);
  let found: ReturnType<typeof depositFactors> | undefined;
  deposition.state.velocity.forEach((velocity, i) => {
    if (velocity === 0) return;
    const level = tables[route.section[i]].depositVelocity(deposition.concentrationIn(i));
    const depositFactor =
      (velocity -
        slopeAllowanceIn(line, route.section[i], route.elevation[i + 1] - route.elevation[i], route.lengthOf(i))) /
      level;
    if (depositFactor > (found?.depositFactor ?? 0))
      found = { depositFactor, depositAllowance: deposition.allowanceAt(i) };
  });
  return (
    found ?? { depositFactor: Math.max(deposition.anchored ? 1 : 0, deposition.state.factor), depositAllowance: 1 }
  );
}
