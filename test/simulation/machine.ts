import { open, SEALED } from './wire.ts';
import { endingOf, possibleOutcome } from './work.ts';

/** An offer under which a machine can run anything that the moves ask for. */
export const FITTING_OFFER = {
  adapters: ['script', 'rare'],
  labels: ['gpu'],
  slots: 3,
  resting: [],
  accepts: {},
  takesAttachments: true,
  workRevision: 1,
};

/** A model of a runner. It knows only what the frames that reached it have said. */
export class Machine {
  /** The runs that it holds, and every run that it was ever granted. */
  runs = [];
  granted = [];
  asleep = false;
  stepsDue = false;
  heartbeatsDue = [];
  #world;
  #outbox = [];
  #seq = 0;

  constructor(world, offer) {
    this.#world = world;
    this.id = world.newId();
    this.name = `machine${world.machines.length + 1}`;
    this.offer = { name: this.name, version: '0', ...offer };
    /** Null once the machine has been removed. */
    this.seat = {
      name: this.name,
      role: 'operator',
      companyId: world.company.id,
      memberId: world.newId(),
      deviceId: this.id,
    };
    world.machines.push(this);
  }

  get linked() {
    return this.#world.company.contact.get(this.id) === true;
  }

  get mayWork() {
    return this.seat?.role === 'operator';
  }

  note(what, details) {
    this.#world.log.push([this.name, what, details]);
  }

  /** As a runner does, it sends its outbox first, and is offered work only once it has said hello. */
  connect() {
    const { company } = this.#world;
    this.note('connects', {
      ...this.offer,
      name: undefined,
      version: undefined,
      holds: this.runs.map(({ id }) => id),
    });
    this.asleep = false;
    company.contact.delete(this.id);
    this.#flush();
    company.contact.set(this.id, true);
    this.#world.tell('onHello', this);
    this.#send({ type: 'hello', offer: this.offer, heldRunIds: this.runs.map(({ id }) => id) });
    this.#world.tell('onConnected', this);
  }

  changeOffer(changes) {
    this.note('offers', changes);
    const isUpgrade = changes.workRevision && !this.offer.workRevision;
    Object.assign(this.offer, changes);
    // An upgrade restarts the program, and its runs go with it.
    if (isUpgrade) this.runs = [];
    if (isUpgrade && this.linked) this.connect();
    else if (this.linked) this.#send({ type: 'offer', offer: this.offer });
  }

  /** Its socket stays open, but no ping comes through it and every frame sent to it is lost. */
  fallSilent() {
    const { company } = this.#world;
    if (this.linked) company.contact.set(this.id, company.now);
  }

  disconnect() {
    this.#world.change((company) => company.disconnect(this.id));
  }

  receive(frame) {
    if (!this.linked) return;
    const run = this.runs.find(({ id }) => id === frame.runId);
    if (frame.type === 'grant') this.#start(frame.grant);
    if (frame.type === 'revoke' && run) run.stopAs = frame.outcome;
    if (frame.type === 'envelope' && run) run.envelope = frame.envelope;
    if (frame.type === 'comment') run?.comments.push(frame.comment.id);
    if (frame.type === 'steps_due') this.stepsDue = true;
    if (frame.type === 'heartbeat') this.heartbeatsDue.push(frame.agentId);
    if (frame.type !== 'welcome') return;
    for (const held of this.runs) if (!frame.keptRunIds.includes(held.id)) held.stopAs = 'lease_expired';
  }

  /** The caller that a run's agent is, when it calls through this machine's gateway. */
  callerFor(run) {
    return {
      ...this.seat,
      name: `agent of ${run.id}`,
      run: `${run.id}.${run.fencingToken}`,
      held: run,
      agentId: run.agentId,
    };
  }

  report({ id: runId, taskId, fencingToken }, event) {
    const at = this.#world.company.now;
    this.#outbox.push({ seq: ++this.#seq, event: { runId, taskId, fencingToken, at, ...event } });
    if (this.linked) this.#flush();
  }

  /** Spends this share of what is left of the run's envelope, in both units. */
  spend(run, share) {
    if (run.stage) return;
    const { micros: most, tokens: mostTokens, elsewhere } = run.envelope;
    const part = (left) => Math.max(0, Math.floor(left * share));
    const micros = part(most - elsewhere.micros - run.micros);
    const tokens = mostTokens === null ? 100 : part(mostTokens - elsewhere.tokens - run.tokens);
    run.micros += micros;
    run.tokens += tokens;
    this.charge(run, micros, tokens);
  }

  charge(run, micros, inputTokens) {
    this.note('spends', { runId: run.id, micros, tokens: inputTokens });
    const charge = { kind: 'model', name: 'model', micros, usage: { inputTokens } };
    this.report(run, { type: 'cost', id: this.#world.newId(), charge });
  }

  /** A run that was told to stop ends as it was told to, whatever its agent meant to say. */
  end(run, meant, readsComments = true, details = {}) {
    const outcome = run.stopAs ?? possibleOutcome(run, meant);
    const work = run.stopAs ? {} : { ...details, ...endingOf(this.#world, run, outcome, details) };
    const seen = readsComments ? run.comments : [];
    this.note('ends', { runId: run.id, outcome, lastSeen: seen.at(-1), ...work, workState: undefined });
    this.runs = this.runs.filter((each) => each !== run);
    this.#world.tell('onRead', run, seen);
    this.#world.tell('onEnding', run, work);
    const result = outcome === 'completed' ? { output: SEALED } : {};
    this.report(run, { type: 'ended', outcome, lastSeenCommentId: seen.at(-1), ...result, ...work });
  }

  /** Makes the tasks that the control plane cannot seal. `verdictFor` may skip or fail a step. */
  answerRequests(verdictFor = (kind) => kind) {
    const world = this.#world;
    if (!this.linked || !this.mayWork) return;
    for (const agentId of this.heartbeatsDue.splice(0)) {
      const body = { source: 'interval', task: { id: world.newId() } };
      world.call(this.seat, 'heartbeats.start', { agentId, body });
    }
    while (this.stepsDue) {
      this.stepsDue = false;
      for (const { id, index, version, routine } of world.read('steps.due', {}, this.seat)) {
        const plan = version && JSON.parse(world.tables.find('workflow_versions', version.id).plan);
        const kind = plan && !plan.steps[index].agentId ? 'gate' : 'task';
        const verdict = verdictFor(kind);
        const work = verdict === 'task' && routine?.work ? { work: routine.work } : {};
        world.call(this.seat, 'steps.prepare', { body: { id, verdict, ...work } });
      }
    }
  }

  #start({ runId: id, taskId, fencingToken, envelope, agent, threadId, stage, work, workState, step }) {
    const lease = { id, taskId, fencingToken, envelope, grantedMicros: envelope.micros };
    const run = { ...lease, machine: this, agentId: agent.id, threadId, micros: 0, tokens: 0, comments: [] };
    Object.assign(run, { stage, settings: open(work), state: open(workState) });
    // A step has no settings of its own, and hands its workflow's repository to its subtasks.
    const plan =
      step?.version && JSON.parse(this.#world.tables.find('workflow_versions', step.version.id).plan);
    run.shared = plan?.hasRepository && this.offer.workRevision ? { repository: 'app' } : run.settings;
    this.runs.push(run);
    this.granted.push(run);
  }

  #flush() {
    if (this.#outbox.length) this.#send({ type: 'events', events: this.#outbox.splice(0) });
  }

  #send(frame) {
    const { name: _, ...seat } = this.seat;
    this.#world.change((company) => company.send(this.id, frame, seat));
  }
}
