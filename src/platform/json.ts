import { invalid, rootCause } from './errors.ts';
import { LIMITS } from './limits.ts';
import { formatPath } from './objects.ts';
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
  if (/[:,[]\s*-?(?:[\d.]{16}|[\d.]+e)/i.test(text)) refuseRoundedNumbers(text);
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

function refuseRoundedNumbers(validJson: string): void {
  const outsideStrings = validJson.replace(/\\./g, '').replace(/"[^"]*"/g, '""');
  for (const [literal] of outsideStrings.matchAll(/-?\d[\d.e+-]*/gi)) {
    if (!isExactNumber(literal)) {
      throw invalid(`the number ${literal.slice(0, 40)} has more digits than can be kept exactly; send it as a string`);
    }
  }
}
