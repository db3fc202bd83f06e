import type { Plugin } from '@envelop/core';
import { type ExecutionArgs, getOperationAST, Kind } from 'graphql';
import { traced } from '../../platform/runtime/tracing.ts';
import type { Exchange, OperationSummary } from '../http/exchange.ts';

/** The caller chooses an operation's name, and how often it repeats a field. */
const NAME_LENGTH = 100;
const ROOT_FIELDS = 10;

export function summaryOf({
  document,
  operationName,
}: Pick<ExecutionArgs, 'document' | 'operationName'>): OperationSummary | undefined {
  const definition = getOperationAST(document, operationName);
  if (!definition) return undefined;
  const fields = definition.selectionSet.selections.flatMap((node) =>
    node.kind === Kind.FIELD ? node.name.value : [],
  );
  return {
    type: definition.operation,
    name: definition.name?.value.slice(0, NAME_LENGTH),
    rootFields: [...new Set(fields)].slice(0, ROOT_FIELDS),
  };
}

/** Runs an operation of either API in its span. The span has no document, since one can hold a company's data. */
export function traceOperation<Result>(summary: OperationSummary | undefined, run: () => Result): Result {
  const { type = 'query', name } = summary ?? {};
  return traced(
    () => ({
      name: name ? `${type} ${name}` : type,
      kind: 'step',
      attributes: { 'graphql.operation.type': type, 'graphql.operation.name': name },
    }),
    run,
  );
}

/** Names the operation for the request's log line, and traces it. It must follow the plugin that sets what executes. */
export function useOperationReport(): Plugin<{ exchange: Exchange }> {
  return {
    onExecute({ args, executeFn, setExecuteFn }) {
      const summary = summaryOf(args);
      args.contextValue.exchange.operation = summary;
      setExecuteFn((given) => traceOperation(summary, () => executeFn(given)));
    },
    onSubscribe({ args }) {
      args.contextValue.exchange.operation = summaryOf(args);
    },
  };
}
