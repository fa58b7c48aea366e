import type { Line } from '../../physics/line.ts';
import type { FrictionRise } from '../diagnosis/friction-rise.ts';
import type { Margins } from '../margins/deposition.ts';
import { bedsOf } from './beds.ts';
import { depositEvidenceOf, depositionOf } from './deposition.ts';
import { pistonsOf, pumpsOf, sensorsOf } from './equipment.ts';
import type { Estimate } from './estimate.ts';
import { contentsOf, flowOf, frontsOf, massBalanceOf, pressureOf } from './hydraulics.ts';
import { known } from './knowledge.ts';
import { learnedValuesOf } from './learned-values.ts';
import { pasteOf } from './paste.ts';
import { dischargeOf, labOf, productionOf, stationsOf } from './plant.ts';
import { spansOf } from './spans.ts';
import type { Stages } from './stages.ts';

type Parts = { -readonly [Name in keyof Estimate]?: Estimate[Name] };

/** An estimate that reads each of its parts off the stages when it is first asked for. Most frames need only one. */
export class LiveEstimate implements Estimate {
  private readonly parts: Parts = {};
  private riseCache?: readonly FrictionRise[];

  /** `marginCache` spares working the margins out again for a frame that has just ended a cycle. */
  constructor(
    private readonly stages: Stages,
    readonly time: number,
    readonly frameSeconds: number,
    readonly cycleSeconds?: number,
    private marginCache?: Margins,
    readonly coasting = false,
  ) {}

  get line(): Line {
    return this.stages.line;
  }
  get operation(): Estimate['operation'] {
    const { state, ramping } = this.stages.operation;
    return { state: state.mode, stillFor: state.stillFor, ramping };
  }
  get trips(): Estimate['trips'] {
    return this.stages.trips.state;
  }
  get flow(): Estimate['flow'] {
    return (this.parts.flow ??= flowOf(this.stages, this.time));
  }
  get pressure(): Estimate['pressure'] {
    return (this.parts.pressure ??= pressureOf(this.stages));
  }
  get contents(): Estimate['contents'] {
    return (this.parts.contents ??= contentsOf(this.stages));
  }
  get fronts(): Estimate['fronts'] {
    return frontsOf(this.stages);
  }
  get deposition(): Estimate['deposition'] {
    return (this.parts.deposition ??= depositionOf(this.stages, this.margins, this.paste));
  }
  get paste(): Estimate['paste'] {
    return (this.parts.paste ??= pasteOf(this.stages));
  }
  get spans(): Estimate['spans'] {
    return (this.parts.spans ??= spansOf(this.stages, this.rises, this.margins, this.paste));
  }
  get mostCreep(): number {
    return this.stages.watches.creep.rises().reduce((most, rise) => (rise > most ? rise : most), 0);
  }
  get beds(): Estimate['beds'] {
    return (this.parts.beds ??= bedsOf(this.stages, this.rises));
  }
  get massBalance(): Estimate['massBalance'] {
    return (this.parts.massBalance ??= massBalanceOf(this.stages));
  }
  get pumps(): Estimate['pumps'] {
    return (this.parts.pumps ??= pumpsOf(this.stages));
  }
  get pistons(): Estimate['pistons'] {
    return pistonsOf(this.stages);
  }
  get stations(): Estimate['stations'] {
    return stationsOf(this.stages);
  }
  get discharge(): Estimate['discharge'] {
    return dischargeOf(this.stages);
  }
  get production(): Estimate['production'] {
    return productionOf(this.stages);
  }
  get lab(): Estimate['lab'] {
    return labOf(this.stages);
  }
  get sensors(): Estimate['sensors'] {
    return (this.parts.sensors ??= sensorsOf(this.stages, this.time));
  }
  get corruptRows(): number {
    return this.stages.instruments.corruptRows;
  }
  get failedSteps(): number {
    return this.stages.beliefs.state.failures;
  }

  get learned(): Estimate['learned'] {
    return learnedValuesOf(this.stages);
  }
  get depositEvidence(): Estimate['depositEvidence'] {
    return depositEvidenceOf(this.stages, this.margins, this.rises);
  }

  get profile(): Estimate['profile'] {
    const { model, contents } = this.stages;
    const { route, waves } = model;
    const started = !Number.isNaN(this.time);
    return Array.from(route.at, (at, point) => ({
      at,
      elevation: route.elevation[point],
      maxPressure: route.maxPressure[point],
      pressure: started && model.modelled ? known(waves.pressureAt(point)) : undefined,
      density: started && contents.densityKnown ? contents.densityAt(at) : undefined,
      densityKnown: contents.guessed(point, point) === 0,
      margin: known(this.margins.bySegment[Math.min(point, route.segments - 1)]),
      bedFraction: this.spans.findLast(({ from, to }) => from.at_m <= at && at <= to.at_m)?.bedFraction,
    }));
  }

  get ahead(): Estimate['ahead'] {
    return (this.parts.ahead ??= this.stages.ahead.estimate);
  }

  snapshot(): ReturnType<Estimate['snapshot']> {
    return Number.isNaN(this.time) ? 'no-readings' : this.stages.ahead.snapshot(this.time);
  }

  probe(at: number): ReturnType<Estimate['probe']> {
    const { model, contents, line } = this.stages;
    if (at > line.length) return {};
    // The model keeps the pipe full. A run-out to an open end empties instead of going under vapour pressure.
    const floor = line.openOutlet ? line.slurry.vapourPressure : -Infinity;
    return {
      pressure: model.modelled ? known(Math.max(floor, model.waves.pressureAt(model.route.pointAt(at)))) : undefined,
      flow: model.flowSource === 'none' ? undefined : known(model.flowAt(at) * contents.volumeScale),
      density: contents.densityKnown ? contents.densityAt(at) : undefined,
    };
  }

  private get margins(): Margins {
    return (this.marginCache ??= this.stages.settling.deposition.measure());
  }

  private get rises(): readonly FrictionRise[] {
    return (this.riseCache ??= this.stages.watches.rises(this.stages.envelope.state.slack));
  }
}
