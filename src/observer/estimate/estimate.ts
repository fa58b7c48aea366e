import type { Snapshot } from '../../forecast/snapshot.ts';
import type { CentrifugalPump, Line, PistonPump, Sensor, Station } from '../../physics/line.ts';
import type { AheadEstimate } from '../ahead/ahead.ts';
import type { LabSample } from '../contents/batches.ts';
import type { Choke } from '../diagnosis/choke.ts';
import type { FrictionPoint, RunningPoint } from '../margins/deposit-evidence.ts';
import type { Breach } from '../margins/envelope.ts';
import type { TripsState } from '../pumps/trips.ts';
import type { SensorCondition } from '../sensors/gauge.ts';
import type { OperatingState } from '../sensors/operation.ts';
import type { Fault } from '../sensors/record.ts';
import type { Trust } from '../sensors/trust.ts';
import type { Knowledge, Reason } from './knowledge.ts';
import type { PasteEstimate } from './paste.ts';

export type { Breach, Fault, FrictionPoint, LabSample, OperatingState, RunningPoint, SensorCondition };

/**
 * What the observer knows of a line at one instant. It is all that detectors, metric rows and views see. Numbers are
 * SI, a value that is unknown is absent, and each part says whether it can be relied on. It holds until the next frame.
 */
export interface Estimate {
  /** As far as the outlet in use. */
  readonly line: Line;
  /** Of the latest frame, in milliseconds since 1970. NaN before the first. */
  readonly time: number;
  /** Seconds observed since the frame before. Zero at a start and after a gap. */
  readonly frameSeconds: number;
  /** The same for the cycle that this frame ended, if it ended one. Only then have the balances moved. */
  readonly cycleSeconds?: number;
  /** No frame came at `time`: the logger is quiet, and its last readings stand. That is no evidence that all is well. */
  readonly coasting: boolean;
  /** `ramping` is the orderly passage of the flow to or from a stop. */
  readonly operation: { readonly state: OperatingState; readonly stillFor: number; readonly ramping: boolean };
  readonly trips: Readonly<Pick<TripsState, 'trip' | 'slowing'>>;
  readonly flow: FlowEstimate;
  readonly pressure: PressureEstimate;
  readonly contents: ContentsEstimate;
  /** From the outlet end. */
  readonly fronts: readonly FrontEstimate[];
  readonly deposition: DepositionEstimate;
  readonly paste?: PasteEstimate;
  readonly spans: readonly SpanEstimate[];
  /** No span's `creep` is above this. It costs far less than `spans`. */
  readonly mostCreep: number;
  readonly beds: BedsEstimate;
  readonly massBalance: MassBalanceEstimate;
  readonly pumps: readonly PumpEstimate[];
  readonly pistons: readonly PistonEstimate[];
  readonly stations: readonly StationEstimate[];
  readonly discharge: DischargeEstimate;
  readonly production: ProductionEstimate;
  readonly lab: LabEstimate;
  /** In the order of `Line.sensors`, and then those that combine several. */
  readonly sensors: readonly SensorEstimate[];
  /** Rows that were dropped whole, since the first start. */
  readonly corruptRows: number;
  /** Steps of the estimator that gave no number and were undone, likewise. */
  readonly failedSteps: number;
  readonly learned: readonly TunedValue[];
  readonly depositEvidence: DepositEvidenceEstimate;
  /** From inlet to outlet, with two points at a station. */
  readonly profile: readonly ProfileEstimate[];
  readonly ahead: AheadEstimate;
  /** All that a what-if case starts from, or why there is none. It is a copy, and outlives the frame. */
  snapshot(): Snapshot | Reason;
  /** The state at a probe or a sensor. */
  probe(at: number): { readonly pressure?: number; readonly flow?: number; readonly density?: number };
}

export interface FlowEstimate {
  readonly knowledge: Knowledge;
  /** Means along the line. They are true values: the meters' count with the learned volume scale. */
  readonly flow?: number;
  readonly velocity?: number;
  /** As the meters count it, which is what an operator sees. */
  readonly metered?: number;
  /** The meter is saturated, so the flow is at least this. */
  readonly lowerBound: boolean;
  /** Short falls of the flow: in the last few minutes, and since the first start. */
  readonly dips: { readonly recent: number; readonly total: number };
  readonly waveSpeed: number;
  /** Leak and friction results cannot be relied on. */
  readonly degraded: boolean;
}

/** A pressure sensor, or an open outlet. */
export interface Tap {
  readonly tag: string;
  readonly at_m: number;
}

export interface PressureEstimate {
  readonly high?: Breach;
  readonly low?: Breach;
  /** The boosters whose suction is under its limit. */
  readonly suctions: readonly (Breach & { readonly pump: string })[];
  /** The largest swing within a wave's round trip, in Pa and as a share of the pipe's limit. */
  readonly swing?: { readonly tap: Tap; readonly size: number; readonly share: number; readonly within: number };
  /** The latest vapour cavity that was heard to close, and the tap that heard it first. */
  readonly collapse?: { readonly time: number; readonly at: number; readonly spread: number; readonly tap: Tap };
  knowledgeAt(at: number): Knowledge;
}

export interface ContentsEstimate {
  readonly knowledge: Knowledge;
  /** The share of the line whose density was measured as it entered. */
  readonly measuredShare: number;
  /** A density sensor works. */
  readonly densityMeasured: boolean;
  /** The lowest place that holds solids, if any does. */
  readonly lowestSolids?: number;
}

export interface FrontEstimate {
  readonly at: number;
  readonly densityAhead: number;
  readonly densityBehind: number;
  readonly arrivesIn?: number;
}

export interface DepositPlace {
  readonly at: number;
  readonly velocity: number;
  /** The best estimate, and V/Vd − 1 by it. */
  readonly depositVelocity: number;
  readonly margin: number;
  /** The range that the deposit velocity is in, nine times in ten. */
  readonly low: number;
  readonly high: number;
  /** What it rests on: a model's name, `calibration`, `measured`, `first-guess` or `learned`. */
  readonly model: string;
  readonly calibrated: boolean;
  readonly inRange: boolean;
  readonly spread?: number;
  /** The effective d50 that friction shows there. */
  readonly grainSize?: number;
}

export interface DepositionEstimate {
  readonly knowledge: Knowledge;
  /** The place with the least margin. Absent when the line holds no solids, or the flow is unknown. */
  readonly worst?: DepositPlace;
  /** The margin that alarms go by: smoothed, and less any allowance for a calibration's error. */
  readonly alarmMargin?: number;
  /** The metered flow at which solids would begin to settle somewhere, with that allowance. */
  readonly depositFlow?: number;
  /** Seconds until a falling margin reaches zero. */
  readonly timeLeft?: number;
  /** The first place where solids are carried in laminar flow, with too little yield stress to keep them moving. */
  readonly laminar?: Readonly<Record<'at' | 'velocity' | 'reynolds' | 'turbulentFlow', number>>;
  /** Undefined where there are no solids. */
  at(at: number): DepositPlace | undefined;
  /** Whether solids at a place would be in laminar flow at this share of their speed. */
  wouldBeLaminar(at: number, speedShare: number): boolean;
}

export interface SpanEstimate {
  /** Whether its friction can show a bed. */
  readonly knowledge: Knowledge;
  readonly from: Tap;
  readonly to: Tap;
  readonly density?: number;
  readonly reynolds?: number;
  /** Darcy factors: as the sensors show it, by the published models, and as learned for a clean span. */
  readonly friction?: number;
  readonly nominalFriction?: number;
  readonly baselineFriction?: number;
  /** Measured over baseline, less one, and the share of a round bore that this would take. */
  readonly rise?: number;
  readonly boreLost?: number;
  /** The share by which the baseline itself has risen, over days. */
  readonly creep?: number;
  /** The solids term's share of the friction, and the effective d50. */
  readonly solidsShare?: number;
  readonly grainSize?: number;
  /** Of a paste. */
  readonly yieldStress?: number;
  readonly bedFraction?: number;
  readonly margin?: number;
  readonly degraded: boolean;
  /** The mean of its balance's normalised innovations squared: 1 where the filter's noise is honest. */
  readonly nis?: number;
}

/** A length of pipe, and any bed in it, between the nearest working taps. */
export interface BedReach {
  readonly knowledge: Knowledge;
  readonly from: Tap;
  readonly to: Tap;
  /** Something restricts it alone. */
  readonly local: boolean;
  /** Friction over that of a clean span, less one, and how much of that came within the last minutes. */
  readonly rise: number;
  readonly recentRise: number;
  /** The part of the rise that no bed of settled solids would explain. */
  readonly unexplainedRise: number;
  readonly fraction: number;
}

export interface Bed {
  /** The deepest first. */
  readonly reaches: readonly BedReach[];
  /** It came with a low flow or a coarse feed, and is not one span's trouble alone. */
  readonly settled: boolean;
  /** kg of solids in it. */
  readonly mass: number;
  readonly trend: 'growing' | 'steady' | 'clearing';
  /** The metered flow from which it would be swept out. */
  readonly clearingFlow: number;
  /** Where the flow is being lost against it: the metered flow before that began. */
  readonly lostFrom?: number;
  /** The tag of a sensor whose drift would look the same. */
  readonly rival?: string;
}

export interface BedsEstimate {
  /** Of the spans that hold a bed, or else of all. */
  readonly knowledge: Knowledge;
  /** The mean share of the bore. Zero in a line that is known to be clean. */
  readonly fraction?: number;
  /** kg of solids in that. */
  readonly mass?: number;
  /** The chance that beds take over 1 % of the line, whether or not the sensors show one. */
  readonly probability?: number;
  /** One that the sensors show. */
  readonly bed?: Bed;
  /** All the pipe whose friction is measured, that with the highest rise first. */
  readonly reaches: readonly BedReach[];
  /** Flow has collapsed, and a span holds back `held` Pa. */
  readonly plug?: {
    readonly from: Tap;
    readonly to: Tap;
    readonly held: number;
    readonly flow: number;
    readonly usualFlow: number;
  };
  /** Flow has collapsed against a rising pressure at the last working tap. `dips` came in the minutes before. */
  readonly choke?: Omit<Choke, 'tap' | 'since'> & { readonly tap: Tap; readonly dips: number };
  /** Whether a choke would show. */
  readonly chokeKnowledge: Knowledge;
}

export interface MassBalanceEstimate {
  readonly knowledge: Knowledge;
  /** Flow that goes in and does not come out, and the least that would be believed. */
  readonly imbalance?: number;
  readonly detectable?: number;
  readonly leak?: {
    readonly size: number;
    /** Of the flow. */
    readonly share: number;
    readonly at: number;
    /** The standard deviation of its place. */
    readonly spread: number;
    readonly rival?: string;
  };
}

/** What is known of a pump of any type. */
export interface PumpReadings {
  readonly knowledge: Knowledge;
  readonly running?: boolean;
  readonly flow?: number;
  readonly speedRatio?: number;
  /** Electrical, and the share of the shaft's that the slurry gets. */
  readonly power?: number;
  readonly efficiency?: number;
  readonly sumpLevel?: number;
  readonly starved?: boolean;
}

export interface PumpEstimate extends PumpReadings {
  readonly pump: CentrifugalPump;
  readonly at: number;
  /** In metres of mixture. */
  readonly head?: number;
  readonly waterHead?: number;
  readonly expectedHead?: number;
  readonly expectedEfficiency?: number;
  /** The head that it has shown that it gives at this duty, and the share of that which the estimator finds lost. */
  readonly shownHead?: number;
  readonly lost: number;
  /** As for a span. */
  readonly nis?: number;
  /** The share by which it takes more power than it usually does at this duty and density. */
  readonly powerChange?: number;
}

export interface PistonEstimate extends PumpReadings {
  readonly pump: PistonPump;
}

export interface StationEstimate {
  readonly station: Station;
  readonly open?: boolean;
  /** By `Station.losses`: whether it is in service. */
  readonly chokes: readonly (boolean | undefined)[];
  /** The fall in pressure between its two gauges, and the one that its chokes should give. */
  readonly loss?: number;
  readonly expectedLoss?: number;
}

export interface DischargeEstimate {
  readonly knowledge: Knowledge;
  /** The id of the outlet in use, and where the flowing part of the line ends. */
  readonly outlet?: string;
  readonly at: number;
  /** By id, for the outlets whose status is known. */
  readonly open: Readonly<Partial<Record<string, boolean>>>;
}

/** Masses are of dry solids. The totals count all the time in which the rate was known. */
export interface ProductionEstimate {
  readonly solidsIn?: number;
  readonly solidsOut?: number;
  readonly solidsInTotal?: number;
  readonly solidsOutTotal?: number;
  readonly solidsInLine?: number;
  /** The solids' share of the feed's weight. */
  readonly byWeight?: number;
  /** Into the motors of all pumps. */
  readonly power?: number;
  readonly energyTotal?: number;
  /** J for each kg that enters: into the motors, and into the slurry as pressure. */
  readonly energyPerMass?: number;
  readonly hydraulicEnergyPerMass?: number;
}

export interface LabEstimate {
  /** Oldest first. `reach` is where that batch is now, while it is in the line. */
  readonly samples: readonly (LabSample & {
    readonly refused?: string;
    readonly reach?: { readonly from: number; readonly to: number };
  })[];
  /** In °C, by the line's temperature tags. */
  readonly temperature?: number;
}

export interface SensorEstimate {
  /** Whether its condition rests on readings since the last start or gap. */
  readonly knowledge: Knowledge;
  readonly sensor: Sensor;
  readonly condition: SensorCondition;
  readonly trust: Trust;
  readonly usable: boolean;
  /** Its latest reading of any sort, which need not be finite, and what the model makes of the same quantity. */
  readonly reading: number;
  readonly predicted?: number;
  /** By how much it reads high, once that counts as a fault. */
  readonly error: number;
  /** As for a span, of a meter or a density sensor after the first. */
  readonly nis?: number;
  /** Of its last good reading. */
  readonly time?: number;
  /** Seconds since it was last heard, and since its value last changed. */
  readonly silentFor?: number;
  readonly unchangedFor?: number;
  readonly counts: { readonly used: number; readonly spike: number; readonly outOfRange: number };
  /** Its latest fault and how often it has had one, until it has been well for long enough to be called mended. */
  readonly recurring?: { readonly fault: Fault; readonly times: number };
  /** The top of its range, and the seconds that it has lately spent there. */
  readonly saturation?: { readonly top: number; readonly seconds: number };
  /** It is a density that is frozen at water's, on a line that should carry solids. */
  readonly deadAtWater: boolean;
}

/** One thing that the observer learns. */
export interface TunedValue {
  readonly name:
    'wave-speed' | 'friction-slurry' | 'friction-water' | 'flow-bias' | 'pressure-offset' | 'deposit-velocity';
  /** The sensor's tag, or a span's two tags. Empty for the whole line. */
  readonly subject: string;
  /** Pa for a pressure offset; otherwise a ratio to the published models, the config or the true flow, where 1 is no change. */
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly status: 'waiting' | 'learning' | 'frozen';
}

/** What the line itself has shown of its deposit velocity. */
export interface DepositEvidenceEstimate {
  /** Each knee is a measurement, and each clean run an upper bound. Oldest first. */
  readonly knees: readonly RunningPoint[];
  readonly cleanRuns: readonly RunningPoint[];
  readonly curve: readonly Readonly<FrictionPoint>[];
  /** Where the line runs now: the velocity nearest to settling, and the mean friction in Pa/m. */
  readonly now?: { readonly velocity: number; readonly gradient: number };
  /** The deposit velocity that the evidence gives, over the config's. */
  readonly factor?: number;
  /** It is lower than the config's, which stays in force. */
  readonly suggestedOnly: boolean;
  /** The chance that a bed would show in this line's sensors. */
  readonly visible: number;
  /** The deposit velocity by concentration, for the usual grind, once it has been fitted to a knee. */
  readonly fit?: DepositFit;
}

export interface DepositFit {
  /** What the fit adds to the config's power of the concentration, and the sigma of that. */
  readonly exponent: number;
  readonly sigma: number;
  /** The best estimate with its 90 % range, and the config's figure. */
  readonly curve: readonly { concentration: number; velocity: number; low: number; high: number; configured: number }[];
  /** The knees, each as it would have been with the usual grind. */
  readonly points: readonly { time: number; concentration: number; velocity: number }[];
}

export interface ProfileEstimate {
  readonly at: number;
  readonly elevation: number;
  readonly maxPressure: number;
  readonly pressure?: number;
  readonly density?: number;
  /** False where the contents entered unmeasured, so that the density is a guess. */
  readonly densityKnown: boolean;
  readonly margin?: number;
  readonly bedFraction?: number;
}
