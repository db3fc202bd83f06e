import { hash } from 'node:crypto';
import { useAPQ } from '@graphql-yoga/plugin-apq';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';

/** Lets a client send a query's hash in its place. A replica that does not know the hash asks for the query. */
export function usePersistedQueries(): Plugin {
  const store = new LRUCache<string, string>({
    max: 2000,
    maxSize: 4_000_000,
    sizeCalculation: (query) => query.length + 1,
  });
  return useAPQ({
    store: { get: (key) => store.get(key), set: (key, query) => store.set(key, String(query)) },
    hash: (query) => hash('sha256', String(query)),
    responseConfig: { forceStatusCodeOk: true },
  });
}
