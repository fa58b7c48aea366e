import type { VNode } from 'preact';
import { textOf } from './dialog.tsx';

interface Props {
  readonly name: string;
  /** With its unit. */
  readonly label: string;
  readonly value?: number;
  readonly placeholder?: string;
  readonly min?: number;
  readonly max?: number;
  readonly required?: boolean;
}

export function NumberField({ label, value, ...input }: Props): VNode {
  const start = value === undefined ? '' : String(Number(value.toPrecision(6)));
  return (
    <label>
      {label}
      <input type="number" step="any" defaultValue={start} {...input} />
    </label>
  );
}

/** What was typed in a `NumberField`, as `toSi` converts it. Undefined if it was left empty. */
export function numberOf(fields: FormData, name: string, toSi: (typed: number) => number): number | undefined {
  const text = textOf(fields, name);
  return text === '' ? undefined : toSi(Number(text));
}
