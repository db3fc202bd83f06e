import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import {
  type DocumentNode,
  execute,
  type GraphQLInputType,
  GraphQLNonNull,
  getOperationAST,
  isInputType,
  typeFromAST,
} from 'graphql';
import type { Context } from '../../platform/context.ts';
import type { Permission } from '../../platform/requests/roles.ts';
import { causeOf } from '../failures.ts';
import { compile, type Run } from '../graphql/compile.ts';
import { summaryOf, traceOperation } from '../graphql/operation-report.ts';
import { schema } from '../graphql/schema.ts';
import { enumLowerCaser, fieldsOf, type Shape, shapeOf } from './shape.ts';

export interface Variable {
  name: string;
  type: GraphQLInputType;
}

type Variables = Record<string, unknown>;

/** A GraphQL operation, analysed once and run in process. */
export interface Operation {
  variables: Variable[];
  shape: Shape;
  /** What the schema will demand, so that a caller who lacks it hears that before anything else. */
  permission: Permission | undefined;
  /** Resolves to the result with its enums in lower case, or rejects with its first error. */
  run(context: Context, variables: Variables): Promise<unknown>;
}

export function prepareOperation(document: DocumentNode): Operation {
  const definition = getOperationAST(document);
  const root = definition && schema.getRootType(definition.operation);
  if (!definition?.name || !root) throw new Error('a REST route needs one named operation');

  const shape = shapeOf(document, new GraphQLNonNull(root), definition.selectionSet);
  const lowerCaseEnums = enumLowerCaser(shape);
  const [rootField] = fieldsOf(document, definition.selectionSet);
  const summary = summaryOf({ document });
  const interpreted: Run = (contextValue, variableValues) =>
    execute({ schema, document, contextValue, variableValues });
  let compiled: Run | undefined;
  return {
    shape,
    permission: rootField && root.getFields()[rootField.name.value]?.extensions.permission,
    variables: (definition.variableDefinitions ?? []).flatMap(({ variable, type: node }) => {
      const type = typeFromAST(schema, node);
      return isInputType(type) ? { name: variable.name.value, type } : [];
    }),
    async run(context, variables) {
      const { data, errors } = await traceOperation(summary, () => {
        compiled ??= compile(document) ?? interpreted;
        return compiled(context, variables);
      });
      context.budget.check();
      if (errors) throw causeOf(errors[0]);
      return lowerCaseEnums ? lowerCaseEnums(data) : data;
    },
  };
}

/** Runs an operation that has no enums, for a mapping that is not a REST route. */
export function runnerOf<Result, Args extends Variables>(
  document: TypedDocumentNode<Result, Args>,
): (context: Context, variables: Args) => Promise<Result>;
export function runnerOf(document: DocumentNode): Operation['run'] {
  return prepareOperation(document).run;
}
