import type { Session, Sessions } from './sessions.ts';

/** A response that stops streaming when its session ends, so that a revoked browser reads no further. */
export function endingWith(sessions: Sessions, session: Session, response: Response): Response {
  const reader = response.body?.getReader();
  if (!reader) return response;
  const stop = () => {
    listening[Symbol.dispose]();
    return reader.cancel().catch(() => {});
  };
  const listening = sessions.onEnd(session, stop);
  const body = new ReadableStream({
    async pull(stream) {
      const { done, value } = await reader.read().catch((error) => {
        listening[Symbol.dispose]();
        throw error;
      });
      if (!done) return stream.enqueue(value);
      listening[Symbol.dispose]();
      stream.close();
    },
    cancel: stop,
  });
  return new Response(body, response);
}
