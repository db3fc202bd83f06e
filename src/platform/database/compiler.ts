import { type IdentifierNode, PostgresQueryCompiler } from 'kysely';

// Code says `companyId` where SQL says `company_id`. Kysely's CamelCasePlugin does the same, but it
// copies every query and row, and renames the keys inside callers' JSON.

export class SnakeCaseCompiler extends PostgresQueryCompiler {
  protected override compileUnwrappedIdentifier(node: IdentifierNode): void {
    this.append(this.sanitizeIdentifier(snakeCase(node.name)));
  }
}

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

// Column names come from our own statements, so there are few.
const camelCased = new Map<string, string>();

export function camelCase(name: string): string {
  const known = camelCased.get(name);
  if (known) return known;
  const converted = name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
  camelCased.set(name, converted);
  return converted;
}
