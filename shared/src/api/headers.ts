/** Headers between a gateway and the control plane. */
export const HEADERS = {
  protocol: 'x-company-agents-protocol',
  /** `<run id>.<fencing token>`: the call is an agent's, with that agent's rights only. */
  run: 'x-company-agents-run',
  /** The SHA-256 of an agent's API key: likewise. */
  agentKey: 'x-company-agents-agent-key',
  /** The company that an import creates, so that the Worker need not read the body to find it. */
  company: 'x-company-agents-company',
  /** On an answer: `<seq>.<hash>` of the audit log's newest entry. */
  auditHead: 'x-company-agents-audit-head',
  /** On the answer of `/healthz`: the control plane's `PLANE_REVISION`. */
  revision: 'x-company-agents-revision',
  /** On a gateway's answer: how many `warnings` about the request its body has. */
  warnings: 'x-company-agents-warnings',
} as const;
