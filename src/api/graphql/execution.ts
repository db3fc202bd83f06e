import type { Plugin } from '@envelop/core';
import type { Context } from '../../platform/context.ts';

/** Resolvers get our context alone, the same one that REST gives them, rather than Yoga's. */
export function useOwnExecution(): Plugin<{ core: Context }> {
  return {
    onExecute({ args, executeFn, setExecuteFn }) {
      setExecuteFn(() => executeFn({ ...args, contextValue: args.contextValue.core }));
    },
  };
}
