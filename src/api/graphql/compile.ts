import { type DocumentNode, type ExecutionResult, getOperationAST, OperationTypeNode } from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';
import type { Context } from '../../platform/context.ts';
import { schema } from './schema.ts';

export type Run = (context: Context, variables: Record<string, unknown>) => ExecutionResult | Promise<ExecutionResult>;

/**
 * A query as generated code. A mutation gets none: graphql-jit turns an omitted variable inside an
 * input into null, which in a query means the same but in a mutation means "clear".
 */
export function compile(document: DocumentNode, operationName?: string): Run | undefined {
  if (getOperationAST(document, operationName)?.operation !== OperationTypeNode.QUERY) return undefined;
  const compiled = compileQuery(schema, document, operationName);
  return isCompiledQuery(compiled) ? (context, variables) => compiled.query(undefined, context, variables) : undefined;
}
