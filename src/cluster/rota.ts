import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import type { ToMember, ToPrimary } from './messages.ts';

/** A member that is stalled answers an offer late, and one with no file descriptor left never hears of it. */
const OFFER_MS = 10_000;

interface Taker {
  member: ChildProcess;
  offer?: { socket: Socket; timer: NodeJS.Timeout };
}

/** Hands connections to the members in turn. A connection is kept until its member says `taken`, so that none is lost. */
export class Rota {
  readonly #waiting: Socket[] = [];
  /** Those that have started, and have not left. */
  readonly #serving = new Set<Taker>();
  readonly #whenNoMember: (socket: Socket) => void;

  constructor(whenNoMember: (socket: Socket) => void) {
    this.#whenNoMember = whenNoMember;
  }

  readonly accept = (socket: Socket): void => {
    this.#waiting.push(socket);
    this.#handOut();
  };

  /** Resolves once the member takes no more connections. */
  enrol(member: ChildProcess): Promise<void> {
    const taker: Taker = { member };
    return new Promise((resolve) => {
      const leave = () => {
        this.#serving.delete(taker);
        this.#handOut();
        resolve();
      };
      member.on('message', (message: ToPrimary) => {
        if (message === 'ready') this.#serving.add(taker);
        if (message === 'ready' || message === 'taken') this.#letGo(taker);
        if (message !== 'leaving') return;
        leave();
        send(member, 'dismissed');
      });
      member.once('close', () => {
        const untaken = endOffer(taker);
        if (untaken) this.#waiting.unshift(untaken);
        leave();
      });
    });
  }

  /** Closes our own copy of the connection that was offered. */
  #letGo(taker: Taker): void {
    endOffer(taker)?.destroy();
    this.#handOut();
  }

  /** A silent member gets no more connections until it answers. It may yet read the last one, so no other member can have that. */
  #bench(taker: Taker): void {
    this.#serving.delete(taker);
    this.#letGo(taker);
    send(taker.member, 'ping');
  }

  #handOut(): void {
    for (const taker of [...this.#serving].filter(({ offer }) => !offer)) {
      const socket = this.#waiting.shift();
      if (!socket) return;
      taker.offer = { socket, timer: setTimeout(() => this.#bench(taker), OFFER_MS) };
      send(taker.member, 'connection', socket);
      // A set keeps its order, so this makes it the last in turn.
      this.#serving.delete(taker);
      this.#serving.add(taker);
    }
    if (this.#serving.size === 0) for (const socket of this.#waiting.splice(0)) this.#whenNoMember(socket);
  }
}

function endOffer(taker: Taker): Socket | undefined {
  const { socket, timer } = taker.offer ?? {};
  clearTimeout(timer);
  taker.offer = undefined;
  return socket;
}

/** If it fails, the member is about to close. */
function send(member: ChildProcess, message: ToMember, socket?: Socket): void {
  member.send(message, socket, { keepOpen: true }, () => {});
}
