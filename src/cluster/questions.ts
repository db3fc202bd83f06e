interface Message<Answer> {
  question?: number;
  answerTo?: number;
  answer: Answer;
}

interface Peer<Theirs> {
  send?(message: object): unknown;
  on(event: 'message', listener: (message: Message<Theirs>) => void): unknown;
}

/** Two processes each have one question for the other. This answers theirs, and gives the way to ask ours. */
export function askerOf<Theirs, Ours>(
  peer: Peer<Theirs>,
  answerThem: () => Promise<Ours>,
  patienceMs: number,
): () => Promise<Theirs> {
  const waiting = new Map<number, (answer: Theirs) => void>();
  let asked = 0;
  peer.on('message', ({ question, answerTo, answer }) => {
    if (answerTo) waiting.get(answerTo)?.(answer);
    // If this fails, they run out of patience.
    if (question)
      answerThem()
        .then((ours) => peer.send?.({ answerTo: question, answer: ours }))
        .catch(() => {});
  });
  return () => {
    const question = ++asked;
    return new Promise<Theirs>((resolve, reject) => {
      waiting.set(question, resolve);
      setTimeout(() => reject(new Error('the other process did not answer')), patienceMs).unref();
      peer.send?.({ question });
    }).finally(() => waiting.delete(question));
  };
}
