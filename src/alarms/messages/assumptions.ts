import type { Assumption } from '../../forecast/outlook.ts';

/** What a forecast rests on that was neither measured nor configured, and how to replace it. */
export const ASSUMPTIONS: Record<Assumption, string> = {
  'old-readings': 'No readings are arriving, so this starts from the last that did.',
  'gel-strength':
    'The gel strength is a stand-in, and restart pressures may be several times off. Give measured values as slurry.gelStrength.',
  'pump-limit': "The pumps' highest pressure is not in the config, so a restart is judged against the pipe alone.",
  'flush-allowance': 'A flush is taken to need a fifth more water than the pipe holds, since grains lag the water.',
  'outlet-holds-pressure':
    'The outlet is taken to hold its pressure, and a limit counts only if a fixed valve opening would pass it too. Set control.outlet to say which.',
  'pumps-hold-flow': 'The pumps are taken to hold the flow. If they run at a set speed instead, set control.flow.',
  'pumps-hold-speed': 'The pumps have no speed tag, so they are taken to keep their speed. Otherwise set control.flow.',
  boosters:
    'Boosters with curves are taken to keep their speed, and others their suction pressure. Set control.boosters to say which.',
  contents: 'Part of the line was filled while no density was measured, so what it holds there is a guess.',
  concentration: 'No sensor measures density, so the line is taken to hold slurry.concentration throughout.',
  'deposit-velocity': 'The config gives no deposit velocity, so it is a first guess, or what the line has shown since.',
  'yield-stress':
    "A paste's yield stress is what friction shows. A denser feed is stiffer too, so change both in a what-if case.",
  friction:
    'Friction has not been learned for both slurry and water, so a change between them rests on published formulas.',
};
