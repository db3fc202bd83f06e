import { finished } from 'node:stream';
import { isAsyncIterable, type Plugin } from '@envelop/core';
import {
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  GraphQLError,
  getOperationAST,
  getVariableValues,
  type OperationDefinitionNode,
} from 'graphql';
import type { Context } from '../../platform/context.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Exchange } from '../http/exchange.ts';
import { compile, type Run } from './compile.ts';
import { costOf } from './cost.ts';
import { mistakesInVariables } from './variables.ts';

/** Compiling costs as much as several runs, so only an operation that comes back is worth it. */
const RUNS_BEFORE_COMPILING = 2;

/** Checks the cost, then executes with our context alone: the same one that REST gives resolvers. */
export function useOwnExecution(): Plugin<{ core: Context; exchange: Exchange }> {
  // An entry lives as long as its document stays in the bounded cache.
  const seen = new WeakMap<OperationDefinitionNode, { runs: number; compiled?: Run }>();

  function compiledFor(document: DocumentNode, operation: OperationDefinitionNode): Run | undefined {
    const entry = seen.get(operation) ?? { runs: 0 };
    seen.set(operation, entry);
    if (entry.runs++ === RUNS_BEFORE_COMPILING) entry.compiled = compile(document, operation.name?.value);
    return entry.compiled;
  }

  return {
    onExecute({ args, executeFn, setExecuteFn }) {
      const { core } = args.contextValue;
      const operation = getOperationAST(args.document, args.operationName) ?? undefined;
      setExecuteFn(
        () =>
          (operation &&
            (refusal(args, operation) ?? compiledFor(args.document, operation)?.(core, args.variableValues ?? {}))) ??
          executeFn({ ...args, contextValue: core }),
      );
    },
    onSubscribe({ args, subscribeFn, setSubscribeFn }) {
      const { core, exchange } = args.contextValue;
      const { request, response } = exchange;
      const operation = getOperationAST(args.document, args.operationName);
      const acceptsStream = /event-stream|multipart|\*\/\*/.test(request.headers.accept ?? '*/*');
      setSubscribeFn(() => {
        if (!acceptsStream) return { errors: [new GraphQLError('a subscription needs Accept: text/event-stream')] };
        return (operation && refusal(args, operation)) ?? subscribeFn({ ...args, contextValue: core });
      });
      return {
        onSubscribeResult({ result }) {
          // Yoga never closes a stream that it did not start to send, as when the client has already left.
          if (isAsyncIterable(result)) finished(response, () => result[Symbol.asyncIterator]().return?.());
        },
      };
    },
  };
}

function refusal(
  { schema, document, variableValues }: ExecutionArgs,
  operation: OperationDefinitionNode,
): ExecutionResult | undefined {
  const { errors, coerced } = getVariableValues(schema, operation.variableDefinitions ?? [], variableValues ?? {}, {
    maxErrors: 10,
  });
  if (errors) {
    const details = mistakesInVariables(schema, operation, variableValues ?? {});
    const [first, ...others] = errors;
    if (!first || details.length === 0) return { errors };
    return { errors: [new GraphQLError(first.message, { nodes: first.nodes, extensions: { details } }), ...others] };
  }
  const cost = costOf(schema, document, operation, coerced);
  if (cost <= LIMITS.graphqlCost) return undefined;
  const message = `the query costs ${cost}, more than the cost limit of ${LIMITS.graphqlCost}; ask for smaller pages`;
  return { errors: [new GraphQLError(message)] };
}
