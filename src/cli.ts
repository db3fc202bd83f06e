#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { CoreError } from '../client/src/error.ts';
import { COMMANDS, type Command, optionsOf } from './commands/table.ts';
import { rootCause, StartupError } from './platform/errors.ts';
import { VERSION } from './platform/runtime/version.ts';

const GENERAL = { help: { type: 'boolean', short: 'h' }, version: { type: 'boolean', short: 'v' } } as const;

function usageOf([name, { summary, operands = [], options = {} }]: [string, Command]): string {
  const lines = Object.entries(options).map(([usage, meaning]) => `    --${usage.padEnd(26)}${meaning}`);
  return [`  ${[name, ...operands].join(' ').padEnd(30)}${summary}`, ...lines].join('\n');
}

const HELP = `Usage: platform-core <command> [options]

Commands:
${Object.entries(COMMANDS).map(usageOf).join('\n')}

Options:
  -h, --help      Show this text, or with a command its examples
  -v, --version   Show the version

Settings come from the environment or a .env file; see docs/configuration.md.`;

let failureCode = 1;

async function main(): Promise<void> {
  const options: ReturnType<typeof optionsOf> = Object.assign({}, GENERAL, ...Object.values(COMMANDS).map(optionsOf));
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const entry = Object.entries(COMMANDS).find(([name]) =>
    name.split(' ').every((word, at) => word === positionals[at]),
  );
  if (values.help)
    return console.log(
      entry ? ['Usage: platform-core', usageOf(entry), '', entry[1].more ?? ''].join('\n').trim() : HELP,
    );
  if (values.version) return console.log(VERSION);

  const [name = '', command] = entry ?? [];
  const operands = positionals.slice(name.split(' ').length);
  if (!command || (operands.length > 0 && !command.operands)) {
    throw new StartupError(
      `${positionals.length > 0 ? `unknown command "${positionals.join(' ')}"` : 'no command given'}; see --help`,
    );
  }
  failureCode = command.failure ?? failureCode;
  const names = command.operands ?? [];
  if (operands.length !== names.length)
    throw new StartupError(`${name} takes ${names.map((own) => `one ${own}`).join(' and ')}; see --help`);
  const stray = Object.keys(values).find((option) => !(option in optionsOf(command)));
  if (stray) throw new StartupError(`${name} has no option --${stray}; see --help`);

  // V8 takes the rows of requests in flight for long-lived and starts to allocate them as such,
  // which keeps everything they point to alive and doubles the cost of a page.
  setFlagsFromString('--no-allocation-site-pretenuring');

  const code = await command.run({
    operand: (own) => operands[names.indexOf(own)] ?? '',
    flag: (option) => values[option] === true,
    texts: (option) => [values[option] ?? []].flat().map(String),
  });
  if (typeof code === 'number') process.exitCode = code;
}

function linesOf(error: unknown): string[] {
  if (error instanceof CoreError) return error.details?.map(({ message }) => message) ?? [error.message];
  return [error instanceof StartupError ? error.message : rootCause(error)];
}

try {
  await main();
} catch (error) {
  for (const line of linesOf(error)) console.error(`platform-core: ${line}`);
  process.exitCode = failureCode;
}
