/** Fixed, so that examples can name them. */
export const DEMO_IDS = {
  baseOnly: '00000000-0000-4000-8000-000000000001',
  addonsOnly: '00000000-0000-4000-8000-000000000002',
  trial: '00000000-0000-4000-8000-000000000003',
  scheduled: '00000000-0000-4000-8000-000000000004',
  expired: '00000000-0000-4000-8000-000000000005',
} as const;

/** Companies on the demo's own packages, which the GraphiQL tabs and the tests name. */
export const STORY_IDS = {
  downgrading: '00000000-0000-4000-8000-0000000de006',
  outgrowing: '00000000-0000-4000-8000-0000000de007',
  largest: '00000000-0000-4000-8000-0000000de008',
  leaving: '00000000-0000-4000-8000-0000000de009',
  blocked: '00000000-0000-4000-8000-0000000de019',
  contract: '00000000-0000-4000-8000-0000000de024',
} as const;
