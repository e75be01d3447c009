import type { FailedCheck, Forge, Issue, PullRequest, Remark } from '../forge.ts';
import { ForgeError } from '../forge.ts';
import { failedChecks } from './checks.ts';
import type { Api, Scope, Session } from './client.ts';
import { allOf, PAGED } from './client.ts';
import { issueFrom, pullRequestFrom, remarksFrom } from './records.ts';

const REVIEW_KINDS: Record<string, Remark['kind']> = {
  CHANGES_REQUESTED: 'changes',
  COMMENTED: 'comment',
  APPROVED: 'approval',
};

export class GitHub implements Forge {
  readonly #session: Session;
  readonly #attempt: Session['attempt'];

  constructor(session: Session) {
    [this.#session, this.#attempt] = [session, session.attempt];
  }

  mayWrite(username?: string): Promise<boolean> {
    return this.#attempt(async ({ request }, scope) => {
      if (!username)
        return Boolean((await request('GET /repos/{owner}/{repo}', { ...scope })).data.permissions?.push);
      // `maintain` reads as `write` here, and `triage` as `read`. A name that is no user's any more is not found.
      return request('GET /repos/{owner}/{repo}/collaborators/{username}/permission', {
        ...scope,
        username,
      }).then(
        ({ data }) => data.permission === 'admin' || data.permission === 'write',
        (error) => (error.status === 404 ? false : Promise.reject(error)),
      );
    });
  }

  pullRequest(number: number): Promise<PullRequest> {
    return this.#attempt(async ({ request }, scope) =>
      pullRequestFrom(
        (await request('GET /repos/{owner}/{repo}/pulls/{pull_number}', { ...scope, pull_number: number }))
          .data,
      ),
    );
  }

  pullRequestFrom(branch: string): Promise<PullRequest | undefined> {
    return this.#attempt((api, scope) => findByHead(api, scope, branch));
  }

  openPullRequest({ branch, ...fields }: Parameters<Forge['openPullRequest']>[0]): Promise<PullRequest> {
    return this.#attempt(async (api, scope) => {
      const found = await findByHead(api, scope, branch);
      if (found?.state === 'open') return found;
      const { data } = await api
        .request('POST /repos/{owner}/{repo}/pulls', { ...scope, ...fields, head: branch })
        .catch((error) => {
          // A request whose answer was lost may have got there since the look-up. The next attempt finds it.
          throw /already exists/i.test(error.message)
            ? new ForgeError('unavailable', `${branch} has a pull request already.`)
            : error;
        });
      return pullRequestFrom(data);
    });
  }

  editPullRequest(number: number, changes: Parameters<Forge['editPullRequest']>[1]): Promise<PullRequest> {
    return this.#attempt(async ({ request }, scope) =>
      pullRequestFrom(
        (
          await request('PATCH /repos/{owner}/{repo}/pulls/{pull_number}', {
            ...scope,
            ...changes,
            pull_number: number,
          })
        ).data,
      ),
    );
  }

  remarksOnPullRequest(number: number): Promise<Remark[]> {
    return this.#attempt(async (api, scope) => {
      const about = { ...scope, ...PAGED, pull_number: number };
      const reviews = await allOf(
        api.paginate.iterator('GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews', about),
      );
      const onLines = await allOf(
        api.paginate.iterator('GET /repos/{owner}/{repo}/pulls/{pull_number}/comments', about),
      );
      // A token sees its own user's drafts. A review that came after the first list is left whole for the next time.
      const submitted = new Set(reviews.filter(({ state }) => state !== 'PENDING').map(({ id }) => id));
      return [
        ...remarksFrom('comment', await commentsOn(api, scope, number)),
        ...reviews.flatMap(({ state, submitted_at: created_at = '', ...review }) => {
          const kind = REVIEW_KINDS[state];
          return kind && (review.body || kind === 'changes')
            ? remarksFrom('review', [{ ...review, created_at }], { kind })
            : [];
        }),
        ...onLines
          .filter(({ pull_request_review_id: id }) => !id || submitted.has(id))
          .flatMap((comment) => {
            const place = [comment.path, comment.line ?? comment.original_line].filter(Boolean).join(':');
            return remarksFrom('line', [comment], { place });
          }),
      ].sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
    });
  }

  failedChecks(commit: string): Promise<FailedCheck[]> {
    return failedChecks(this.#session, commit);
  }

  issue(number: number): Promise<Issue> {
    return this.#attempt(async ({ request }, scope) =>
      issueFrom(
        (await request('GET /repos/{owner}/{repo}/issues/{issue_number}', { ...scope, issue_number: number }))
          .data,
      ),
    );
  }

  issuesLabelled(labels: string): Promise<Issue[]> {
    return this.#attempt(async ({ paginate }, scope) => {
      const query = { ...scope, ...PAGED, labels, state: 'open', direction: 'asc' } as const;
      const issues = await allOf(paginate.iterator('GET /repos/{owner}/{repo}/issues', query));
      return issues.map(issueFrom).filter(({ isPullRequest }) => !isPullRequest);
    });
  }

  labelledBy(number: number, label: string): Promise<string | undefined> {
    return this.#attempt(async ({ paginate }, scope) => {
      const about = { ...scope, ...PAGED, issue_number: number };
      const events = await allOf(
        paginate.iterator('GET /repos/{owner}/{repo}/issues/{issue_number}/events', about),
      );
      const last = events.findLast(
        (each) =>
          each.event === 'labeled' &&
          'label' in each &&
          each.label.name.toLowerCase() === label.toLowerCase(),
      );
      return last?.actor?.type === 'User' ? last.actor.login : undefined;
    });
  }

  remarksOnIssue(number: number): Promise<Remark[]> {
    return this.#attempt(async (api, scope) => remarksFrom('comment', await commentsOn(api, scope, number)));
  }

  hasComment(number: number, mark: string): Promise<boolean> {
    return this.#attempt(async (api, scope) => Boolean(await markedComment(api, scope, number, mark)));
  }

  keepComment(number: number, mark: string, text: string): Promise<void> {
    const body = `${mark}\n${text}`;
    return this.#attempt(async (api, scope) => {
      const own = await markedComment(api, scope, number, mark);
      if (!own)
        await api.request('POST /repos/{owner}/{repo}/issues/{issue_number}/comments', {
          ...scope,
          issue_number: number,
          body,
        });
      else if (own.body !== body)
        await api.request('PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}', {
          ...scope,
          comment_id: Number(own.id),
          body,
        });
    });
  }
}

async function findByHead(api: Api, scope: Scope, branch: string): Promise<PullRequest | undefined> {
  // The filter needs the owner's present name, which an old address does not give.
  const { data: repository } = await api.request('GET /repos/{owner}/{repo}', { ...scope });
  const query = { ...scope, ...PAGED, head: `${repository.owner.login}:${branch}`, state: 'all' } as const;
  const newestFirst = (await allOf(api.paginate.iterator('GET /repos/{owner}/{repo}/pulls', query)))
    .filter(({ head }) => head.ref === branch && head.repo?.id === repository.id)
    .map(pullRequestFrom);
  return newestFirst.find(({ state }) => state === 'open') ?? newestFirst[0];
}

const commentsOn = ({ paginate }: Api, scope: Scope, number: number) =>
  allOf(
    paginate.iterator('GET /repos/{owner}/{repo}/issues/{issue_number}/comments', {
      ...scope,
      ...PAGED,
      issue_number: number,
    }),
  );

/** A mark cannot be guessed before it is posted, so the first comment that starts with it is the real one. */
const markedComment = async (api: Api, scope: Scope, number: number, mark: string) =>
  (await commentsOn(api, scope, number)).find(({ body }) => body?.startsWith(mark));
