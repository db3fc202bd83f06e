import { invalid, rootCause } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { formatPath } from '../values/objects.ts';
import { whyUnstorable } from './text.ts';

/** Parses JSON that can be stored without loss, or says why it cannot. */
export function parseJson(text: string, subject: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw invalid(`${subject} is not valid JSON: ${rootCause(error)}`);
  }
  const problem = findJsonProblem(value, LIMITS.jsonDepth);
  if (problem) throw invalid(`${formatPath(problem.path) || subject} ${problem.message}`);
  // Only a long run of digits or an exponent can be rounded, and most bodies have neither.
  if (/[:,[]\s*-?(?:[\d.]{16}|[\d.]+e)/i.test(text)) refuseRoundedNumbers(text, subject);
  return value;
}

interface JsonProblem {
  path: (string | number)[];
  message: string;
}

export function findJsonProblem(root: unknown, maxDepth: number): JsonProblem | undefined {
  let values = 0;
  function inspect(value: unknown, depth: number): JsonProblem | undefined {
    if (++values > LIMITS.jsonValues)
      return { path: [], message: `is past the limit of ${LIMITS.jsonValues} JSON values` };
    if (typeof value === 'string') {
      const message = whyUnstorable(value);
      return message ? { path: [], message } : undefined;
    }
    if (typeof value !== 'object' || value === null) return undefined;
    if (depth > maxDepth) return { path: [], message: `is nested deeper than the limit of ${maxDepth} levels` };
    for (const [key, child] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      const keyProblem = typeof key === 'string' && whyUnstorable(key);
      if (keyProblem) return { path: [], message: `has a field name that ${keyProblem}` };
      const problem = inspect(child, depth + 1);
      if (problem) return { ...problem, path: [typeof key === 'string' ? key.slice(0, 80) : key, ...problem.path] };
    }
    return undefined;
  }
  return inspect(root, 1);
}

/** About how many bytes JSON takes once it is parsed. Many small values take far more than their text. */
export function weightOfJson(text: string): number {
  let weight = text.length;
  for (const [mark, bytes] of WEIGHTS) {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) weight += bytes;
  }
  return weight;
}

const WEIGHTS = Object.entries({ ',': 16, '[': 40, '{': 56 });

/** Whether a numeric literal still has all its digits after becoming a JavaScript number. */
export function isExactNumber(literal: string): boolean {
  const value = Number(literal);
  return Number.isFinite(value) && significantDigits(literal) === significantDigits(String(value));
}

function significantDigits(literal: string): string {
  const digits = literal.replace(/e.*|\D/gi, '');
  const first = digits.search(/[1-9]/);
  return first < 0 ? '' : digits.slice(first, [...digits].findLastIndex((digit) => digit !== '0') + 1);
}

function refuseRoundedNumbers(validJson: string, subject: string): void {
  // Same-length stand-ins for escapes, so that a string is found without backtracking.
  const unescaped = validJson.replace(/\\./g, '__');
  for (const { 0: literal, index } of unescaped.matchAll(/"[^"]*"|-?\d[\d.e+-]*/gi)) {
    if (literal.startsWith('"') || isExactNumber(literal)) continue;
    // A NUL is refused by its path, and the text is known to have no other.
    const marked = `${validJson.slice(0, index)}"\\u0000"${validJson.slice(index + literal.length)}`;
    const path = findJsonProblem(JSON.parse(marked), LIMITS.jsonDepth)?.path ?? [];
    throw invalid(inexactNumber(formatPath(path) || subject, literal));
  }
}

export function inexactNumber(field: string, literal: string): string {
  return `${field} is the number ${literal.slice(0, 40)}, which has more digits than can be kept exactly; send it as a string`;
}
