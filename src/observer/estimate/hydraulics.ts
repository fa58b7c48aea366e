import { boreArea } from '../../physics/line.ts';
import { recentDips } from '../sensors/dips.ts';
import { isBound, placeOf, whyOut } from '../sensors/gauge.ts';
import type { ContentsEstimate, Estimate, FlowEstimate, MassBalanceEstimate, PressureEstimate } from './estimate.ts';
import { blind, known, KNOWN, learning, type Knowledge } from './knowledge.ts';
import { isDegraded, tapOf, type Stages } from './stages.ts';

/** A loss of this many sigmas of the two meters' difference is found within minutes. */
const DETECTED_SIGMAS = 4;

export function flowOf(stages: Stages, time: number): FlowEstimate {
  const { line, model, contents } = stages;
  const { waves, flowSource } = model;
  const scale = flowSource === 'none' ? NaN : contents.volumeScale;
  let travel = 0;
  for (const { from, to, diameter } of line.sections)
    travel += (waves.meanFlow(from, to) * (to - from)) / boreArea(diameter);
  const metered = waves.meanFlow(0, line.length);
  const { route, flowRatio } = model.gradeline;
  const diluted = flowRatio.reduce((sum, ratio, i) => sum + (ratio - 1) * route.lengthOf(i), line.length) / line.length;
  return {
    knowledge: flowSource === 'none' ? blind('no-flow-meter') : KNOWN,
    flow: known(scale * metered * diluted),
    velocity: known((scale * travel * diluted) / line.length),
    metered: flowSource === 'none' ? undefined : metered,
    lowerBound: flowSource === 'bound',
    dips: dipsOf(stages, time),
    waveSpeed: (waves.waveSpeed.state.ratio * line.length) / model.travelTime,
    degraded: isDegraded(stages),
  };
}

/** By the meter that has seen the most. */
export function dipsOf({ instruments }: Pick<Stages, 'instruments'>, time: number): FlowEstimate['dips'] {
  const most = { recent: 0, total: 0 };
  for (const { index } of instruments.meters) {
    const { dips } = instruments.stateOf(index);
    most.recent = Math.max(most.recent, recentDips(dips, time));
    most.total = Math.max(most.total, dips.total);
  }
  return most;
}

export function pressureOf(stages: Stages): PressureEstimate {
  const { envelope, swings, instruments, model } = stages;
  let largest = -1;
  let share = 0;
  for (let i = 0; i < swings.length; i++) {
    const own = swings[i].size / instruments.taps[i].limits.scale;
    if (own > share) {
      largest = i;
      share = own;
    }
  }
  const collapse = stages.collapses.state.latest;
  const within = 2 * model.travelTime;
  return {
    high: envelope.state.high,
    low: envelope.state.low,
    suctions: envelope.suctions,
    swing:
      largest < 0 ? undefined : { tap: tapOf(instruments.taps[largest]), size: swings[largest].size, share, within },
    collapse: collapse && { ...collapse, tap: tapOf(instruments.taps[collapse.tap]) },
    knowledgeAt: (at) => pressureKnowledge(stages, at),
  };
}

/** A pressure is known at a sensor, between two, and beyond the outer ones for as long as those work. */
function pressureKnowledge({ instruments: { taps }, model }: Stages, at: number): Knowledge {
  if (taps.some((tap) => tap.usable && placeOf(tap) === at)) return KNOWN;
  if (!model.waves.anchored) return blind(taps.some(isBound) ? 'saturated' : 'no-pressure');
  if (!model.modelled) return blind('no-flow-meter');
  const sides = [taps.filter((tap) => placeOf(tap) <= at), taps.filter((tap) => placeOf(tap) >= at)];
  return sides.every((side) => side.length === 0 || side.some(({ usable }) => usable)) ? KNOWN : blind(whyOut(taps));
}

export function contentsOf({ contents, model, instruments }: Stages): ContentsEstimate {
  const { route, density } = model.gradeline;
  const guessed = contents.guessed(0, route.segments);
  let lowest = -1;
  for (let i = 0; i < route.segments; i++) {
    if (contents.hasSolids(density[i]) && (lowest < 0 || route.elevation[i] < route.elevation[lowest])) lowest = i;
  }
  return {
    knowledge: !contents.densityKnown ? blind('no-density') : guessed > 0 ? learning('contents-unknown') : KNOWN,
    measuredShare: Math.max(0, 1 - guessed),
    densityMeasured: instruments.densitometers.some(({ usable }) => usable),
    lowestSolids: lowest < 0 ? undefined : (route.at[lowest] + route.at[lowest + 1]) / 2,
  };
}

export function frontsOf({ contents, model, operation }: Stages): Estimate['fronts'] {
  const { route } = model;
  const forward = model.flow >= 0;
  const rate = operation.state.mode === 'stopped' ? NaN : Math.abs(model.flow) * contents.volumeScale;
  return contents
    .fronts()
    .reverse()
    .map(({ volume, upstream, downstream }) => ({
      at: route.placeOfVolume(volume),
      densityAhead: forward ? downstream : upstream,
      densityBehind: forward ? upstream : downstream,
      arrivesIn: known((forward ? contents.lineVolume - volume : volume) / rate),
    }));
}

export function massBalanceOf(stages: Stages): MassBalanceEstimate {
  const { balances, baselines, beliefs, model, limits } = stages;
  const { leak } = beliefs.faults.placed.leak;
  // A leak right beside a meter cannot be told from that meter's error.
  const beside = leak && balances.ends?.find(({ meter }) => Math.abs(placeOf(meter) - leak.at) < 2 * leak.spread);
  const learned = balances.mass.some((balance) => baselines.learnedFor(balance) > 0);
  const believed = balances.ends && DETECTED_SIGMAS * Math.hypot(...balances.ends.map((end) => baselines.sigmaOf(end)));
  return {
    knowledge: leakKnowledge(stages, learned),
    imbalance: learned ? balances.imbalance(baselines.filter) : undefined,
    detectable: believed && Math.max(believed, limits.leakFraction * model.flowScale),
    leak: leak && { ...leak, share: leak.size / model.flowScale, rival: leak.rival ?? beside?.meter.sensor.tag },
  };
}

/** Stopping the pumps mends no leak, so only a line that runs can show that it is tight. */
function leakKnowledge({ balances, operation, envelope }: Stages, learned: boolean): Knowledge {
  if (!balances.ends) return blind(balances.mass.length < 2 ? 'no-second-meter' : whyOut(balances.gauges.meters));
  if (!operation.flowing) return blind('low-flow');
  if (operation.dumping) return blind('dump-valve-open');
  if (operation.pigging) return blind('pig-in-line');
  if (envelope.partFull) return blind('slack');
  if (!balances.filled) return learning('restarted');
  return learned ? KNOWN : learning('no-baseline');
}
