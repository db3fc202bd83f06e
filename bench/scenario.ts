import type { Dataset } from './dataset.ts';
import type { Pace } from './measure.ts';
import type { Server } from './servers.ts';

export interface Bench {
  serverUrl: string;
  dataset: Dataset;
  pace: Pace;
  /** Has the server stopped when the scenario ends. */
  use(server: Promise<Server>): Promise<Server>;
}

export type Scenario = (bench: Bench) => Promise<void>;
