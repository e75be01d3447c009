import { isMap, isSeq, parseDocument } from 'yaml';

/** A workflow file under another slug or with other agents. It is untouched if nothing changes. */
export function retarget(
  source: string,
  agentFor: (written: string, step: number) => string | undefined,
  slug?: string,
): string {
  const document = parseDocument(source);
  if (document.errors.length || !isMap(document.contents)) return source;
  const steps = document.get('steps');
  const edits = (isSeq(steps) ? steps.items : []).flatMap((step, index) => {
    const written = isMap(step) ? step.get('agent') : undefined;
    const agent = typeof written === 'string' ? agentFor(written, index) : undefined;
    return agent && agent !== written ? [{ index, agent }] : [];
  });
  if (!edits.length && !slug) return source;
  for (const { index, agent } of edits) document.setIn(['steps', index, 'agent'], agent);
  if (slug) document.set('slug', slug);
  return document.toString({ lineWidth: 0 });
}
