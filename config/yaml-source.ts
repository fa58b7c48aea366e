import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Document,
  type ErrorCode,
} from 'yaml';
import { InputError } from '../src/input-error.ts';
import { maskVariables } from './environment.ts';
import type { Path } from './faults.ts';

const QUOTE_IT = 'Put a value that starts with a sign such as * & ! % @ | > in quotes.';

/** Our own words for each error, since the parser's quote the text, which may be a password. */
const SYNTAX_FIXES: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'It is indented with a tab. Use spaces.',
  BAD_INDENT: 'Line up the keys of one block, and close every { and [.',
  BLOCK_AS_IMPLICIT_KEY: 'Line up the keys of one block, and put a value that holds ": " in quotes.',
  BLOCK_IN_FLOW: 'A comma or a closing } or ] is missing.',
  MISSING_CHAR: 'A colon, comma, dash, quote or bracket is missing, or the indentation is off.',
  MULTILINE_IMPLICIT_KEY: 'A key needs a colon and a space after it.',
  MULTIPLE_DOCS: 'A second document starts here. Remove the ---.',
  BAD_DQ_ESCAPE: 'Put a value that holds a backslash in single quotes.',
  BAD_SCALAR_START: QUOTE_IT,
  TAG_RESOLVE_FAILED: QUOTE_IT,
};

/** A config file's values, which remembers where each was written. */
export interface YamlSource {
  readonly values: unknown;
  /** The line of a key or, where it is absent, of the nearest thing that holds it. */
  lineOf(path: Path): number;
  /** A value as typed: 007 rather than 7. */
  textOf(path: Path): string | undefined;
}

export function parseYaml(text: string, file: string): YamlSource {
  const lineCounter = new LineCounter();
  const tidy = maskVariables(text).replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
  const fence = tidy.split('\n').findIndex((line) => line.startsWith('```'));
  if (fence >= 0)
    throw new InputError(`${file}:${fence + 1}: This is Markdown around the config. Delete the lines of backticks.`);
  const document = parseDocument(tidy, { lineCounter, merge: true, prettyErrors: false, logLevel: 'error' });
  const errors = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  const byLine = new Map<number, string>();
  for (const { code, pos } of errors.toReversed()) {
    const fix =
      code === 'DUPLICATE_KEY'
        ? `The key "${/^[\w-]*/.exec(tidy.slice(pos[0]))?.[0] ?? ''}" is given twice. Keep one.`
        : (SYNTAX_FIXES[code] ?? 'Check the indentation, quotes and brackets.');
    byLine.set(lineCounter.linePos(pos[0]).line, fix);
  }
  if (byLine.size > 0) {
    const lines = [...byLine].sort(([a], [b]) => a - b);
    throw new InputError(lines.map(([line, fix]) => `${file}:${line}: This is not valid YAML. ${fix}`).join('\n'));
  }
  return {
    values: valuesOf(document, file),
    lineOf: (path) => lineCounter.linePos(offsetOf(document, path)).line,
    textOf(path) {
      const node = document.getIn(path, true);
      return isScalar(node) ? node.source : undefined;
    },
  };
}

/** Enough for a large fleet that shares its settings, and far short of a file that expands without end. */
const MOST_ALIASES = 10_000;

function valuesOf(document: Document, file: string): unknown {
  try {
    // The round trip gives each use of an anchor its own copy, and refuses one that holds itself.
    return JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: MOST_ALIASES })));
  } catch {
    throw new InputError(`${file}: A *reference has no &anchor above it, or expands too far. ${QUOTE_IT}`);
  }
}

function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find((item) => String(item.key) === key) : undefined;
    const place = isSeq(node) && typeof key === 'number' ? node.items[key] : pair?.key;
    if (!isNode(place)) break;
    offset = place.range?.[0] ?? offset;
    node = pair ? pair.value : place;
  }
  return offset;
}
