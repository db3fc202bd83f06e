import type { Plugin } from '@envelop/core';
import type { DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';
import { parseWithinLimits } from './document-limits.ts';

/** Parses within the limits, and remembers a bounded number of valid documents. */
export function useDocuments(): Plugin {
  // A syntax tree is many times the size of its text, so the bound on text is a tight one.
  const parsed = new LRUCache<string, DocumentNode>({
    max: 200,
    maxSize: 250_000,
    sizeCalculation: (_, source) => source.length + 1,
  });
  const valid = new WeakSet<DocumentNode>();

  return {
    onParse({ params, setParsedDocument }) {
      const source = String(params.source);
      const document = parsed.get(source) ?? parseWithinLimits(source);
      parsed.set(source, document);
      setParsedDocument(document);
    },
    onValidate({ params: { documentAST }, setResult }) {
      if (valid.has(documentAST)) return setResult([]);
      return (outcome) => {
        if (outcome.valid) valid.add(documentAST);
      };
    },
  };
}
