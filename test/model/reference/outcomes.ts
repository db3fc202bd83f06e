export class Refusal {
  constructor(status, why) {
    Object.assign(this, { status, why });
  }
}

/** A corner on which the reference has no opinion of its own. Such a call is never sent. */
export class LeftOut {
  constructor(corner) {
    this.corner = corner;
  }
}

export function refuseIf(condition, status, why) {
  if (condition) throw new Refusal(status, why);
}

export function leaveOutIf(condition, corner) {
  if (condition) throw new LeftOut(corner);
}
