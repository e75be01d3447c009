import { ApiError } from '@company-agents/shared/errors';
import type { GatewayHandlers } from './context.ts';

/** A listener this far behind is disconnected. On reconnect, `ready` tells it to reload everything. */
const BACKLOG_CHUNKS = 10_000;

export const changeHandlers = {
  'changes.watch'({ machine }, { params }) {
    const link = machine.links.get(params.companyId);
    if (!link) throw new ApiError('not_found', `This machine belongs to no company ${params.companyId}.`);
    let subscription: Disposable;
    const events = new ReadableStream<Uint8Array>({
      start(stream) {
        stream.enqueue(Buffer.from(': watching\n\n'));
        const sayOffline = () => stream.enqueue(Buffer.from('event: offline\ndata: {}\n\n'));
        if (!link.connected) sayOffline();
        subscription = link.changes.subscribe((changes) => {
          const text = changes.map((change) => `event: change\ndata: ${JSON.stringify(change)}\n\n`).join('');
          stream.enqueue(Buffer.from(text || 'event: ready\ndata: {}\n\n'));
          if ((stream.desiredSize ?? 0) > -BACKLOG_CHUNKS) return;
          subscription[Symbol.dispose]();
          stream.close();
        }, sayOffline);
      },
      cancel: () => subscription[Symbol.dispose](),
    });
    return new Response(events, {
      headers: { 'content-type': 'text/event-stream', 'cache-control': 'no-store' },
    });
  },
} satisfies Partial<GatewayHandlers>;
