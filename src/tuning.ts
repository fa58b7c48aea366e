/**
 * The tuning values that several files share. Any other stands beside the code that it tunes, and what a site may set
 * is in src/alarms/settings.ts.
 * A "share" is a fraction of what the comment names, and "sigmas" are standard deviations.
 * A "nominal" value is what the published models give for the config, before anything is learned.
 */

const MINUTE = 60;
const HOUR = 3600;
const DAY = 86_400;

export const TUNING = {
  line: {
    /** m/s. Under it, friction is lost in the sensors' errors. At half of it, no friction factor is given at all. */
    leastSpeed: 0.2,
    /** m/s, and the solids fraction by volume: what a slurry line usually runs at. They scale other values. */
    ordinarySpeed: 2,
    ordinaryConcentration: 0.25,
    /** s. A cycle takes the first of these that is under one second for each kilometre of line. */
    cycleSeconds: [10, 5, 2, 1],
  },

  // Sensors

  cadence: {
    /** Intervals that the period is averaged over, and in which a first one may still turn out to have been a gap. */
    memory: 20,
    firstIntervals: 3,
    /** Periods. An interval this long is a pause, and not jitter. It is remembered for `pauseMemory` s. */
    pause: 2.5,
    pauseMemory: HOUR,
    /** Two intervals differ from this ratio on. The share that do is averaged over so many that a lively hour cannot erase it. */
    unevenRatio: 1.8,
    unevenMemory: 5000,
    /** Reports that may be missed before something counts as gone. */
    missedReports: 3,
  },
  signal: {
    /** Readings that the statistics are averaged over: most of them, the recent noise, and rare events. */
    memory: 200,
    shortMemory: 10,
    longMemory: 1000,
    /** The share of a step's size that is still allowed for at the next reading, so that a ramp is no jump. */
    stepDecay: 0.7,
    /** A second difference this many times the usual one is the process moving, and counts for no more. */
    bendClip: 4,
    /** Noise has gone quiet when it is this many times smaller than at its largest. */
    quietened: 3,
    /** Quanta. A step under this is one quantum. */
    oneQuantum: 1.5,
    /**
     * Shares of readings. White noise turns back by more than a quantum in about half, and still in one of a hundred
     * when a quantum is 2.5 σ. A deadband hardly ever does. A dithered signal repeats itself in at most the third.
     */
    noisyTurns: 0.15,
    ditheredTurns: 0.01,
    ditheredRepeats: 0.65,
    /** Repeats. By chance, a noisy signal has such a run under once in 1e5 readings, and a dithered one in 1e7. */
    noisyRun: 10,
    ditheredRun: 80,
  },
  limits: {
    /** °C outside which no slurry is liquid, with room for a sensor's error. */
    temperatures: [-20, 150],
    /** Shares of the pressure limit: a transmitter's error beyond full vacuum, and where pipe bursts. */
    belowVacuum: 0.02,
    burst: 4,
    /** m/s that no line reaches. */
    impossibleSpeed: 20,
    /** Densities that no line holds: as shares of the carrier's, and as a solids fraction beyond packing. */
    lightestLiquid: 0.8,
    heaviestLiquid: 1.3,
    impossibleConcentration: 0.75,
    /** The solids fraction to reckon with where the config gives none. */
    assumedConcentration: 0.2,
    /** Steps too small to do harm if false: a share of the pressure limit, m/s, and a share of the carrier's density. */
    harmlessPressure: 0.005,
    harmlessSpeed: 0.02,
    harmlessDensity: 0.03,
    /** The share of its span by which a transmitter can read over its range: 20.5 mA, by NAMUR NE 43. */
    overRange: 0.032,
  },
  condition: {
    /** Readings before a sensor's habits are known. Until then it gets this many times the silence limit, as it may report on change. */
    firstReadings: 5,
    newSensorPatience: 60,
    /** s that a reading may be late beyond the missed reports. */
    jitter: 2,
    /** s and repeats for which a noisy signal must stand still to be called frozen. */
    frozenSeconds: 60,
    frozenRun: 20,
    /** s and readings for which a signal must be impossible to be called out of range, and not a spike. */
    outOfRangeSeconds: 10,
    outOfRangeRun: 3,
    /** s for which a density may stand at water's on a moving slurry line: if it has never been seen to change, and if it has. */
    deadSeconds: 2 * MINUTE,
    flushSeconds: 2 * HOUR,
  },
  ceiling: {
    /** A reading within this share of the span from the top of the range is at it: a few counts of a 12-bit input. */
    nearShare: 0.001,
    /** Readings for which the highest one is remembered, over which habits are averaged, and that disprove a ceiling. */
    memory: 1000,
    habitMemory: 50,
    passedReadings: 3,
    /** Below its top, a signal must have changed so often, and turned back in this share of changes. Coarse steps do not. */
    leastChanges: 10,
    leastTurns: 0.1,
    /** At its top, it must repeat itself so often, and by no greater chance than this. A day gives it thousands of tries. */
    leastRun: 3,
    chance: 1e-6,
    /** Unless its top is a round figure, it must repeat itself below that in under this share of its steps. A coarse signal rests anywhere. */
    mostRepeats: 0.2,
    /** A figure is round if it is a multiple of half a power of ten that is at least so many quanta, within this share. */
    roundQuanta: 90,
    roundError: 1e-6,
  },
  commissioning: {
    /** History is kept as means over so many s, or longer ones once all lines together have so many rows. */
    rowSeconds: MINUTE,
    mostRows: 32_768,
    leastRowsKept: 2048,
    /** s for which a reading stands, of a sensor that does not report on change. */
    heldSeconds: 15 * MINUTE,
    /** The line is stopped under this share of that quantile of its flows. */
    stoppedShare: 0.1,
    topFlowQuantile: 0.98,
    /** Rows are taken from between these quantiles of its running flows: so many, and so few make a comparison. */
    flowQuantiles: [0.4, 0.95],
    steadyRows: 40,
    leastRows: 5,
    /** The quantile of the density that stands for slurry, and the cells in which a span's contents are weighed. */
    slurryQuantile: 0.8,
    cells: 8,
    /** Ordinary m/s and solids fractions. Where the config gives usual ones: shares of its flow, and a difference. */
    ordinarySpeeds: { slurry: [0.5, 8], water: [0.05, 8] },
    ordinaryConcentrations: [0, 0.55],
    usualFlowShares: [0.7, 1.4],
    usualConcentration: 0.07,
    /** Standard deviations on a line that is rightly described. All are shares but `elevation`, which is in m. */
    sigmas: {
      /** Of the friction formulas: in all spans alike, and in one beside the others. */
      lineFriction: 0.13,
      spanFriction: 0.04,
      /** Of a pump's curve with its derating, and of one flow meter or density sensor beside another. */
      pump: 0.05,
      flow: 0.025,
      density: 0.015,
      elevation: 1,
      /** Of the pipe's pressure limit: a gauge's zero, and how far its usual reading may lie beyond what is possible. */
      gauge: 0.002,
      pressureLimit: 0.03,
      /** Beyond the ends of what is ordinary. */
      usualFlow: 0.15,
      usualDensity: 0.02,
    },
    /** The degrees of freedom of those errors, the sigmas that make a disagreement, and the most that spans can share. */
    tails: 10,
    disagreeSigmas: 3,
    mostSharedSigmas: 8,
    /**
     * Twice the log of the odds against a mistake with no size and against one with. More stands against an absolute
     * gauge, a change of bore where the config has no joint, and an error of over `usualLift` m or `usualFactor` times.
     */
    odds: { exact: 4, sized: 6, absolute: 2.5, unlistedJoint: 3.5, usualLift: 30, usualFactor: 1.4 },
    /** A rival is about as good if it costs no more than this beyond the best. */
    asGood: 3,
    mostRivals: 2,
    mostFindings: 4,
    /** A bore or a meter is sought within this factor, and an elevation within so many m: on a grid, and then by halving. */
    mostFactor: 2.5,
    mostLift: 256,
    search: { parts: 10, halvings: 6 },
  },
  quiet: {
    /** A logger that goes quiet just after flow moved by this share of an ordinary one is taken to have nothing new to say. */
    movedShare: 0.1,
  },
  transmitter: {
    /** A sensor keeps no schedule if this share of its intervals differ, or any do and this share of its steps are one quantum. */
    uneven: 0.2,
    evenSteps: 0.5,
    /** Shares of its scale: the coarsest resolution that is believed, and that of a signal that has never moved. */
    coarsestResolution: 0.04,
    assumedResolution: 0.005,
    /** The error of a deadband, in steps: that of a uniform spread over one step to each side. */
    sigmaPerStep: 0.6,
    /** A leap of this share of its scale within the first readings is no part of the process. */
    falseStart: 0.1,
    /** Spikes are tallied with this time constant in s. A sensor is spiking from the first tally down to the second. */
    spikeMemory: 10 * MINUTE,
    spikingFrom: 5,
    spikingUntil: 0.5,
    /** Movement is what lies this many sigmas from the mean over so many s and readings. */
    noiseBand: 4,
    levelSeconds: 10,
    levelReadings: 3,
  },
  jumps: {
    /** s. A sensor that reports faster is there to catch wave fronts, and is not screened. */
    surgeRecorderPeriod: 0.02,
    /** A jump is more than this many sigmas of noise, and steps of resolution. */
    sigmas: 5,
    steps: 1.5,
    /** A spike, with its tail, is over within this many readings and s. */
    spikeReadings: 3,
    spikeSeconds: 1.5,
    /** However slowly a sensor is read, a jump that has lasted so many s is no spike. */
    longestSpike: 10,
    /** A pressure that rises by this share of the limit, from a reading that rose by under that share of this, is one reading's word. */
    leapShare: 0.05,
    rampShare: 0.25,
    /** Friction and branches wear a wave down, so a witness need see only this share of it. */
    seenShare: 0.1,
    /** s that a lone jump is given beyond a wave's travel, before it counts as the sensor's fault. */
    graceSeconds: 20,
  },
  openEnd: {
    /** A sensor within this share of the line from the outlet leaves too little pipe beyond it to be worth a span. */
    nearShare: 0.1,
    /** The errors of a run-out that may be part full: Pa that it may draw as a siphon, and a share of its friction. */
    siphon: 20_000,
    runOutShare: 0.05,
    /** s for which an outlet's valve may still be travelling after its status has changed. */
    travelSeconds: 3 * MINUTE,
    /** While another outlet may be open, the sigma is this share of the fall in pressure between the two. */
    otherOutletShare: 0.5,
  },

  // Contents

  parcels: {
    /** A parcel is about a four-hundredth of the line. */
    count: 512,
    /** Line volumes that are kept, in case the meters read high or the flow turns back. */
    reach: 1.25,
    /** Parcels. A shorter stretch is a point. */
    negligible: 1e-6,
  },
  contents: {
    /** Under this solids fraction a batch counts as water. A density sensor's error can mimic about half of it. */
    solidsFrom: 0.02,
    /** A change of this much in the solids fraction is a front. */
    frontStep: 0.05,
    /** After a gap in which this share of the line may have been pumped, where the batches are is unknown. */
    lostTrack: 0.02,
    /** The guess for what lies before the density sensor follows it over this share of the way. A jump would make waves. */
    guessFollows: 0.15,
    /** What lies before a density sensor within this share of the line from the inlet is too little to matter. */
    nearInlet: 0.03,
  },
  production: {
    /** s over which rates are smoothed. */
    smoothSeconds: 30,
    /** A density sensor within this share of the line from the outlet measures what is delivered. */
    nearOutlet: 0.05,
    /** Under this share of solids by weight the line carries water, which has no energy per tonne. */
    leastByWeight: 0.08,
  },
  fronts: {
    /** A front goes on while density keeps moving its way within this many parcels, by more than this share of a step. */
    lookAhead: 8,
    wanderShare: 0.25,
  },
  frictionTable: {
    /** Steps in the solids fraction and in ln V, between which a straight line is within 0.3 % of the models. */
    concentrationStep: 0.02,
    logSpeedStep: 0.05,
    /** m/s: the table's first speed, and the least that the models are asked about. */
    leastSpeed: 0.05,
    leastModelSpeed: 0.1,
    /** The solids term is held under this share of the first guess of the deposit velocity. */
    slowestShare: 0.6,
    /** The ratio by which an input is moved to find a slope. */
    nudge: 1.01,
  },

  // Waves

  waveSpeed: {
    /** Shares of the nominal one. Air can slow a line by a quarter, and little can make it faster. */
    bounds: [0.7, 1.15],
    /** Sigmas of that share: at first, and at the least. */
    firstSigma: 0.08,
    leastSigma: 0.004,
    /** The twin's share is this much higher. */
    twinStep: 0.01,
    /** A wave teaches from this many sigmas of noise and share of the pressure limit. Noise alone would teach a low speed. */
    loudSigmas: 15,
    loudShare: 0.003,
    /** Its flow must differ along the line by this share of an ordinary flow. Meters at rest may show no noise at all. */
    loudFlow: 0.075,
    /** The model misses by about this share of a wave's height even at the right speed. */
    modelError: 0.03,
    /** Radians of the grid's highest frequency, within which misses are one piece of evidence. */
    independentPhase: 10,
  },
  hydraulics: {
    /** Rounds that it takes to find the flow from pressures alone, as the friction factor depends on it. */
    inferenceRounds: 6,
  },
  pump: {
    /** Under this share of its rated speed a pump is coasting, and its curve says nothing. */
    leastSpeedRatio: 0.3,
    /** s over which heads are smoothed. */
    smoothSeconds: 20,
    /** Readings that wait for their slurry to reach a density sensor further on are thinned to this many. */
    mostWaiting: 64,
    /** s of running that give its usual power, and over which that follows a change. */
    firstPowerSeconds: 10 * MINUTE,
    usualPowerSeconds: 12 * HOUR,
    /** A head within this share of the expected is sound enough to learn the power from. */
    soundShare: 0.04,
    /** Power that has moved by this share of a change in head has moved with it, as it does with density and not wear. */
    powerFollows: 0.5,
    /** Power wanders by about half of this share, so it is no witness to a smaller change. */
    leastPowerChange: 0.03,
  },

  // Margins

  swing: {
    /** Slices that a round trip is kept in. */
    slices: 8,
    /** s over which pressure is smoothed at the most: with no piston pump, and for its slowest stroke. */
    mostSmoothing: 1,
    longestStroke: 5,
    /** Noise and aliased pulsation account for a swing of this many sigmas. */
    noiseSigmas: 5,
  },

  // Looking ahead

  forecast: {
    /** Equal volumes that the contents are cut into. A front is then placed to 0.4 % of the line, less than it smears. */
    cells: 256,
    /** A step moves the contents by up to so many cells, as long as no pressure can change by more than this share of the limit. */
    longestStride: 8,
    stepShare: 0.005,
    /** The solids fraction and ln V between the nodes of the friction table, and the root of the bed's share in that of a bed. */
    concentrationStep: 0.02,
    logSpeedStep: 0.04,
    rootBedStep: 0.05,
    /** Standard deviations, as shares: of a change in weight, at the least of a change in friction, and of what the model does not explain now. */
    weightShare: 0.03,
    leastFrictionShare: 0.04,
    residualShare: 0.3,
    /** Friction that is less certain than this share has not been learned. */
    unlearnedShare: 0.1,
    /** Of contents that no sensor saw enter: the share of their weight on a hill that may be wrong and still not show in a span's loss. */
    guessShare: 0.05,
    /** The least standard deviation: of a pressure, as a share of the limit, and of a margin. */
    leastPressureSigma: 0.001,
    marginSigma: 0.02,
    /** Sigmas by which a limit must be passed to count, and that a remedy keeps in hand. */
    sureSigmas: 2,
    remedySigmas: 2,
    /** A remedy is due this share of the time ahead early, as fronts are timed to a few per cent, and these seconds more for the line to settle. */
    earlyShare: 0.1,
    settleSeconds: 2 * MINUTE,
    /** The largest change of flow that is advised within the window, as a share. More is another duty, and not a correction. */
    mostFlowChange: 0.3,
    /** The least cut that is advised, as a share: a smaller one is lost in a meter's noise. */
    leastFlowChange: 0.02,
    /** A bed that is not going needs at least this many times the flow that it lies under. */
    leastRaise: 1.05,
    /** Densities within this share of the carrier's are one feed. */
    sameFeed: 0.05,
    /** On pumps at a fixed speed: the step in which the flow is searched for, and the share of it at which it has collapsed. */
    flowStep: 0.03,
    collapsed: 0.3,
    /** Pictures of the whole line that a transit is shown in, after the first. */
    pictures: 32,
    /** A grade under this counts as level, in saying what brings a limit about. */
    levelGrade: 0.005,
  },
  restart: {
    /** Seconds of rest, and the gel strength then as a multiple of the yield stress, or of so many Pa. Only a stand-in for a test. */
    assumedGel: [
      [0, 1],
      [HOUR, 2],
      [8 * HOUR, 3],
      [24 * HOUR, 4],
    ],
    assumedYieldStress: 2,
    /** A gel must hold up this share of the grains by mass, and within these seconds: sand has settled by then. */
    coarsestShare: 0.85,
    gelsWithin: 5 * MINUTE,
    /** Seconds: the stops that are listed, and the one that is given first, which is a shift. */
    stops: [HOUR / 4, HOUR, 4 * HOUR, 8 * HOUR, 24 * HOUR, 72 * HOUR],
    usualStop: 8 * HOUR,
    /** A bed of under this mean share of the bore is within the error of a gel's restart. */
    leastBed: 0.005,
    /** Radians. A settled layer slides on a slope of over about 22°. */
    slidingAngle: (22 * Math.PI) / 180,
    /** Volumes pumped for each that is cleared. Grains lag the water by up to a tenth, and their tail by as much again. */
    flushAllowance: 1.2,
  },
  plannedStop: {
    /** The line may take this long to stop, or to get back to its rate: so many s, and so many round trips of a wave. */
    rampSeconds: 15 * MINUTE,
    rampTrips: 10,
    /** Under this share of its usual speed, the line has begun to stop. */
    slowingShare: 0.95,
    /** Solids that slid in a stop move on in dense slugs, which read as a bed of up to this share of the bore. */
    thinBed: 0.08,
    /** They raise friction by less than this. A long line would otherwise hide a real bed for a day after each stop. */
    thinRise: 0.2,
    /** s of running at a safe margin that end a restart. */
    runningSeconds: 3 * MINUTE,
    /** s for which a tag may be on with no stop, before it is taken to be stuck. A flush of a long line takes less. */
    tagSeconds: 2 * DAY,
  },

  // Alarms. `clearSeconds` is the time for which a cause must be seen to be gone. `hysteresis` is a share of the limit.

  overpressure: { clearSeconds: 30 },
  /** Its advice has `spareShare` of the pipe's limit in hand, which is more than it takes to clear. */
  slackFlow: { clearSeconds: MINUTE, spareShare: 0.005 },
  /**
   * It comes `leadSeconds` before a restart would fail by the measured gel strength, however short the stop, and
   * `settingLeadSeconds` before a binder sets, which leaves time for a flush.
   */
  stoppedWithSolids: { clearSeconds: 30, leadSeconds: 15 * MINUTE, settingLeadSeconds: HOUR },
  /** It stands until the limit is `hysteresis` times as far off as raises it, and is urgent within `urgentSeconds`. */
  limitAhead: { clearSeconds: MINUTE, hysteresis: 1.25, urgentSeconds: 15 * MINUTE },
  /** A sensor gets its notice once it has been saturated for `saturatedSeconds` in all. */
  sensorFault: { clearSeconds: MINUTE, saturatedSeconds: MINUTE },
} as const;
