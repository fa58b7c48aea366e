import { regimeOf } from '../../physics/friction/pipe-friction.ts';
import { stationLoss } from '../../physics/routing.ts';
import { isOn } from '../../physics/sensor.ts';
import { TUNING } from '../../tuning.ts';
import type { DischargeEstimate, LabEstimate, ProductionEstimate, StationEstimate } from './estimate.ts';
import { blind, known, KNOWN } from './knowledge.ts';
import type { Stages } from './stages.ts';

export function dischargeOf({ discharge }: Stages): DischargeEstimate {
  return {
    knowledge: discharge.known ? KNOWN : blind('sensor-out'),
    outlet: discharge.outlet?.id,
    at: discharge.at,
    open: discharge.state.open,
  };
}

export function stationsOf({ line, instruments, model, contents }: Stages): StationEstimate[] {
  const { read, taps } = instruments;
  return line.stations.map((station) => {
    const { at, open, losses } = station;
    const [before, after] = ['upstream', 'downstream'].map(
      (side) => taps.find(({ sensor }) => sensor.at === at && sensor.side === side)?.index,
    );
    const flow = model.flowSource === 'none' ? NaN : model.flowAt(at) * contents.volumeScale;
    const density = contents.densityKnown ? contents.densityAt(at) : NaN;
    const isOpen = open === undefined ? undefined : isOn(open, read);
    const expected = losses.length > 0 && isOpen !== false ? stationLoss(station, flow, density, read) : NaN;
    return {
      station,
      open: isOpen,
      chokes: losses.map(({ inService }) => isOn(inService, read)),
      loss: before === undefined || after === undefined ? undefined : known(read(before) - read(after)),
      expectedLoss: known(expected),
    };
  });
}

export function productionOf({ line, production }: Stages): ProductionEstimate {
  const { rates, totals } = production.state;
  const metered = line.pumps.some(({ power, current }) => (power ?? current) !== undefined);
  const power = known(rates.power);
  const energyTotal = metered ? totals.power : undefined;
  if (!line.slurry.solids) return { power, energyTotal };
  const loaded = rates.byWeight >= TUNING.production.leastByWeight;
  return {
    power,
    energyTotal,
    solidsIn: known(rates.solidsIn),
    solidsOut: known(rates.solidsOut),
    solidsInTotal: totals.solidsIn,
    solidsOutTotal: totals.solidsOut,
    solidsInLine: known(production.inventory),
    byWeight: known(rates.byWeight),
    energyPerMass: loaded ? known(rates.power / rates.solidsIn) : undefined,
    hydraulicEnergyPerMass: loaded ? known(rates.hydraulicPower / rates.solidsIn) : undefined,
  };
}

export function labOf({ line, contents }: Stages): LabEstimate {
  const { batches, temperature } = contents.batches.state;
  const samples = batches.map(({ start, ...sample }, i) => {
    const next = batches.slice(i + 1).find((later) => !later.refused && later.start > start)?.start ?? Infinity;
    const [from, to] = [next, start].map((pumped) => contents.placeOfEntered(pumped));
    const inLine = !sample.refused && start < Infinity && from < line.length;
    return { ...sample, reach: inLine ? { from, to } : undefined };
  });
  return { samples, temperature };
}

/** The metered flow under which a segment is in laminar flow, by the rheology of the batch that it holds. */
export function turbulentFlow({ line, model, contents }: Stages, segment: number): number {
  const { route, density, flowRatio } = model.gradeline;
  const slurry = contents.slurryAt((route.at[segment] + route.at[segment + 1]) / 2);
  const { turbulentSpeed } = regimeOf(line.sections[route.section[segment]].diameter, slurry, density[segment]);
  return (turbulentSpeed * route.area[segment]) / flowRatio[segment];
}

/** At a share of the present flow. The gradeline has the answer already for the whole flow and the line's own rheology. */
export function isLaminar(stages: Stages, segment: number, speedShare = 1): boolean {
  const { line, model, contents } = stages;
  const { route, laminar } = model.gradeline;
  const slurry = contents.slurryAt((route.at[segment] + route.at[segment + 1]) / 2);
  if (speedShare === 1 && slurry.bingham === line.slurry.bingham) return laminar[segment] === 1;
  return speedShare * Math.abs(model.flow) < turbulentFlow(stages, segment);
}
