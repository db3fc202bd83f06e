/** The first half of each advisory lock's key. Releases run side by side, so these never change. */
export const LOCKS = {
  migration: 7_260_001,
  catalog: 7_260_002,
  demo: 7_260_003,
  usage: 7_260_004,
  destination: 7_260_005,
  reconcile: 7_260_006,
  catchUp: 7_260_007,
  import: 7_260_008,
} as const;
