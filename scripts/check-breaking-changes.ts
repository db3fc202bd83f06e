import { readFileSync } from 'node:fs';
import { CriticalityLevel, diff } from '@graphql-inspector/core';
import { buildSchema } from 'graphql';

const [released = 'released/schema.graphql', current = 'schema.graphql'] = process.argv.slice(2);

const changes = await diff(buildSchema(readFileSync(released, 'utf8')), buildSchema(readFileSync(current, 'utf8')));
const breaking = changes.filter(({ criticality }) => criticality.level === CriticalityLevel.Breaking);
for (const { message } of breaking) console.error(`Breaking: ${message}`);
console.log(`${changes.length} changes since ${released}, ${breaking.length} breaking`);
process.exitCode = breaking.length > 0 ? 1 : 0;
