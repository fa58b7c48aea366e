import type { VNode } from 'preact';
import type { Row } from '../../pipeline/output/tables.ts';
import { useConsole } from '../context.ts';
import { Figure } from '../figure.tsx';

/** What a paste line is run by, in place of a deposition margin. */
export function YieldStressFigure({ row }: { readonly row: Row<'line'> }): VNode {
  const { units } = useConsole();
  const { feed_yield_stress_pa: feed, highest_yield_stress_pa: highest } = row;
  const note =
    highest === undefined ? 'Not yet shown by friction' : `Stiffest in the line: ${units.show('stress', highest)}`;
  return <Figure label="Feed yield stress" {...units.figure('stress', feed)} note={note} />;
}
