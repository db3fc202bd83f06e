import { ended, held, inForce, live, started } from './rows.ts';

/** Each "package add-on" pair that would be held together, at some coming instant, against the package's list. */
export function clashes(rows, products, now, newlySold) {
  const instants = [now, ...rows.map((row) => row.startsAt).filter((start) => start > now)];
  const covers = (row, at) => held(row) && started(row, at) && !ended(row, at);
  const isReplaced = (base, at) =>
    rows.some(
      (row) =>
        row.kind === 'package' && live(row) && row.startsAt > Math.max(now, base.startsAt ?? now) && row.startsAt <= at,
    );
  return instants.flatMap((at) =>
    rows
      .filter((base) => base.kind === 'package' && covers(base, at) && !isReplaced(base, at))
      .flatMap((base) =>
        rows
          .filter(
            (addon) =>
              addon.kind === 'addon' &&
              covers(addon, at) &&
              (addon.key === newlySold || !base.drops?.includes(addon.key)),
          )
          .filter((addon) => products.get(base.key).allowedAddons?.includes(addon.key) === false)
          .map((addon) => `${base.key} ${addon.key}`),
      ),
  );
}

/** Whether a new assignment may start, given the company's other rows just before and at that instant. */
export function mayAssign(product, products, rowsBefore, rowsAt, start, now) {
  const packagesOf = (rows) => rows.filter((row) => row.kind === 'package');
  if (product.kind === 'addon')
    return !product.requiresBasePackage || packagesOf(rowsAt).some((row) => inForce(row, start));
  const left =
    packagesOf(rowsBefore).find((row) => inForce(row, Math.max(now, start - 1))) ??
    packagesOf(rowsBefore).find((row) => row.status === 'paused' && started(row, start));
  if (!left) return !product.requiresBasePackage;
  return products.get(left.key).upgradeTargets?.includes(product.key) ?? true;
}
