import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const LONGEST_FIRST = 'chaos model faults cli webhooks bad-input stream graphiql email example limits'.split(' ');

/** With no earlier run to go by, Vitest starts with the largest files, and the run would end on one long one. */
class LongFilesFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification) =>
      [...LONGEST_FIRST, ''].findIndex((name) => moduleId.endsWith(`${name}.test.ts`));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  // Vite would pick graphql's ES module while Node gives its CommonJS to every dependency.
  resolve: { alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve('graphql') }] },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // More workers than cores, because many tests wait for a real timeout or retry.
    maxWorkers: 3,
    // Each worker loads Core once. Files have their own databases, and must undo whatever else they change.
    isolate: false,
    sequence: { sequencer: LongFilesFirst },
    expect: { requireAssertions: true, poll: { timeout: 20_000 } },
  },
});
