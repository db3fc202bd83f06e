import SchemaBuilder, {
  BasePlugin,
  type PothosOutputFieldConfig,
  type SchemaTypes,
  unwrapOutputFieldType,
} from '@pothos/core';
import type { GraphQLFieldResolver } from 'graphql';
import { type Context, dropLoaders, withOrigin } from '../context.ts';
import { afterCommit } from '../database/transaction.ts';
import { newIntent } from '../requests/audit-entry.ts';
import { type Permission, requirePermission } from '../requests/roles.ts';
import type { Metrics } from '../runtime/metrics.ts';
import { isRecord } from '../values/objects.ts';
import { paced } from './pacing.ts';

// What holds for every field, whichever API reaches it. A type names the permission that it needs,
// and every field that leads to it checks that, so no path through the graph can forget to.

export const CORE_PLUGIN = 'core';

declare global {
  export namespace PothosSchemaTypes {
    export interface Plugins<Types extends SchemaTypes> {
      core: CorePlugin<Types>;
    }
  }
}

declare module 'graphql' {
  interface GraphQLObjectTypeExtensions {
    permission?: Permission;
  }
  interface GraphQLFieldExtensions<_TSource, _TContext, _TArgs> {
    permission?: Permission;
    /** What a mutation is counted under. The default is `company`; null is for one that writes nothing. */
    subject?: Subject | null;
  }
}

type Subject = keyof Metrics['mutations'];
type Resolver = GraphQLFieldResolver<unknown, object, object>;

class CorePlugin<Types extends SchemaTypes> extends BasePlugin<Types> {
  override onOutputFieldConfig(field: PothosOutputFieldConfig<Types>): PothosOutputFieldConfig<Types> {
    const permission = field.extensions?.permission ?? this.#impliedPermission(field);
    return { ...field, extensions: { ...field.extensions, permission } };
  }

  override wrapResolve(resolve: Resolver, field: PothosOutputFieldConfig<Types>): Resolver {
    const run = field.kind === 'Mutation' ? asMutation(resolve, field.name, field.extensions?.subject) : resolve;
    const permission = field.extensions?.permission;
    const isList = field.type.kind === 'List';
    if (!permission && !isList) return run;
    return (parent, args, context, info) => {
      assertContext(context);
      if (permission) requirePermission(context.caller, permission);
      if (!isList) return run(parent, args, context, info);
      return context.budget.failure ? [] : paced(run(parent, args, context, info), context.budget, info);
    };
  }

  #impliedPermission(field: PothosOutputFieldConfig<Types>): Permission | undefined {
    if (field.kind === 'Mutation') return 'write';
    const needed = this.#permissionOf(unwrapOutputFieldType(field.type));
    return needed === this.#permissionOf(field.parentType) ? undefined : needed;
  }

  #permissionOf(type: Parameters<typeof this.builder.configStore.getTypeConfig>[0]): Permission | undefined {
    const config = this.builder.configStore.getTypeConfig(type);
    return config.kind === 'Object' ? config.extensions?.permission : undefined;
  }
}

function asMutation(resolve: Resolver, mutation: string, subject: Subject | null = 'company'): Resolver {
  return async (parent, args, context, info) => {
    assertContext(context);
    context.budget.check();
    context.intent = newIntent(mutation, reasonIn(args));
    try {
      const result = await resolve(parent, args, context, info);
      if (!subject) return result;
      const { services, changedBy } = context;
      const ids = Object.entries(args).filter(([name]) => name === 'id' || name.endsWith('Id'));
      const entry = withOrigin(context, { changedBy, mutation, ...Object.fromEntries(ids) });
      afterCommit(context, () => {
        context.committed = [...(context.committed ?? []), String(info.path.key)];
        services.log.info(entry, 'write');
        services.metrics.mutations[subject].inc({ mutation });
      });
      return result;
    } finally {
      dropLoaders(context);
    }
  };
}

/** It has yet to be validated, but a write whose reason is not valid stores nothing. */
function reasonIn(args: object): string | null {
  const { input, reason = isRecord(input) && input.reason } = Object.fromEntries(Object.entries(args));
  return (typeof reason === 'string' && reason.trim()) || null;
}

/** Pothos hands plugins an untyped context. */
function assertContext(context: object): asserts context is Context {
  if (!('caller' in context)) throw new Error('the schema was executed without a caller');
}

SchemaBuilder.registerPlugin(CORE_PLUGIN, CorePlugin);
