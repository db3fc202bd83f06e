/** Not every client library takes a signal, so the wait ends here whether or not the work does. */
export async function withinTimeout<Result>(
  ms: number,
  work: (signal: AbortSignal) => Promise<Result>,
  stopping?: AbortSignal,
): Promise<Result> {
  stopping?.throwIfAborted();
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(new Error(`no answer within ${ms / 1000} s`)), ms);
  const stop = () => timeout.abort(stopping?.reason);
  stopping?.addEventListener('abort', stop);
  const expired = new Promise<never>((_, reject) => {
    timeout.signal.addEventListener('abort', () => reject(timeout.signal.reason));
  });
  try {
    return await Promise.race([work(timeout.signal), expired]);
  } finally {
    clearTimeout(timer);
    stopping?.removeEventListener('abort', stop);
  }
}
