/** A body as it arrives. It takes the signal again, because after a garbage collection Node's fetch no longer hears it. */
export async function* piecesIn({ body }: Response, signal: AbortSignal): AsyncGenerator<string> {
  const reader = body?.pipeThrough(new TextDecoderStream(), { signal }).getReader();
  for (let piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) yield piece.value;
}

export async function textIn(response: Response, signal: AbortSignal): Promise<string> {
  let text = '';
  for await (const piece of piecesIn(response, signal)) text += piece;
  return text;
}
