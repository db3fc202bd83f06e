import type { Plugin } from '@envelop/core';
import { type ExecutionArgs, type ExecutionResult, GraphQLError, getOperationAST, getVariableValues } from 'graphql';
import type { Context } from '../../platform/context.ts';
import { LIMITS } from '../../platform/limits.ts';
import { costOf } from './cost.ts';

/** Checks the cost, then executes with our context alone: the same one that REST gives resolvers. */
export function useOwnExecution(): Plugin<{ core: Context }> {
  return {
    onExecute({ args, executeFn, setExecuteFn }) {
      setExecuteFn(() => refusal(args) ?? executeFn({ ...args, contextValue: args.contextValue.core }));
    },
  };
}

function refusal({ schema, document, operationName, variableValues }: ExecutionArgs): ExecutionResult | undefined {
  const operation = getOperationAST(document, operationName);
  if (!operation) return undefined;
  const { errors, coerced } = getVariableValues(schema, operation.variableDefinitions ?? [], variableValues ?? {}, {
    maxErrors: 10,
  });
  if (errors) return { errors };
  const cost = costOf(schema, document, operation, coerced);
  if (cost <= LIMITS.graphqlCost) return undefined;
  const message = `the query costs ${cost}, more than the cost limit of ${LIMITS.graphqlCost}; ask for smaller pages`;
  return { errors: [new GraphQLError(message)] };
}
