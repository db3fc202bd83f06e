/** Every bound on what a caller may send or make us wait for. docs/operations.md lists them. */
export const LIMITS = {
  bodyBytes: 1024 * 1024,
  jsonDepth: 32,
  metadataBytes: 16 * 1024,
  metadataDepth: 16,
  keyLength: 64,
  headerLength: 255,
  textLength: 500,
  urlLength: 2048,
  longTextLength: 10_000,
  rowsPerList: 100,
  businessUnitsPerCompany: 1000,
  pageSize: 100,
  historyPageSize: 200,

  graphqlTokens: 10_000,
  graphqlDepth: 15,
  graphqlAliases: 100,
  graphqlFields: 1000,
  graphqlCost: 150_000,

  requestsInFlight: 1000,
  entitlementReadsInFlight: 10_000,
  headersTimeoutMs: 10_000,
  requestTimeoutMs: 20_000,
  stalledClientMs: 30_000,

  connectionTimeoutMs: 4000,
  lockTimeoutMs: 10_000,
  statementTimeoutMs: 15_000,
  idleTransactionMs: 30_000,
} as const;
