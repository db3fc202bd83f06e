import {
  type DocumentNode,
  type ExecutionResult,
  execute,
  type GraphQLInputType,
  GraphQLNonNull,
  getOperationAST,
  isInputType,
  OperationTypeNode,
  typeFromAST,
} from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import type { Context } from '../../platform/context.ts';
import type { Permission } from '../../platform/roles.ts';
import { causeOf } from '../failures.ts';
import { schema } from '../graphql/schema.ts';
import { enumLowerCaser, fieldsOf, type Shape, shapeOf } from './shape.ts';

export interface Variable {
  name: string;
  type: GraphQLInputType;
}

type Variables = Record<string, unknown>;

/** A GraphQL operation, analysed once and run in process. */
export interface Operation {
  name: string;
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
  const runOperation =
    definition.operation === OperationTypeNode.QUERY ? compiledOnFirstUse(document) : interpreted(document);
  return {
    name: definition.name.value,
    shape,
    permission: rootField && root.getFields()[rootField.name.value]?.extensions.permission,
    variables: (definition.variableDefinitions ?? []).flatMap(({ variable, type: node }) => {
      const type = typeFromAST(schema, node);
      return isInputType(type) ? { name: variable.name.value, type } : [];
    }),
    async run(context, variables) {
      const { data, errors } = await runOperation(context, variables);
      if (errors) throw causeOf(errors[0]);
      return lowerCaseEnums ? lowerCaseEnums(data) : data;
    },
  };
}

type Run = (context: Context, variables: Variables) => ExecutionResult | Promise<ExecutionResult>;

/** For mutations: graphql-jit turns an omitted variable into null, which here means "clear". */
function interpreted(document: DocumentNode): Run {
  return (contextValue, variableValues) => execute({ schema, document, contextValue, variableValues });
}

function compiledOnFirstUse(document: DocumentNode): Run {
  let query: CompiledQuery | ExecutionResult | undefined;
  return (context, variables) => {
    query ??= compileQuery(schema, document);
    return isCompiledQuery(query) ? query.query(undefined, context, variables) : query;
  };
}
