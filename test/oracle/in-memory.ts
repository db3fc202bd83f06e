export const changeAccount = (context, _, change) => change(context.account);

export const causeOf = ({ caller, changedBy, requestId, isQuiet }, reason, source) => ({
  caller: caller.name,
  changedBy,
  source: source ?? null,
  reason: reason ?? null,
  requestId,
  isQuiet,
});
