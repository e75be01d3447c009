import { signOut } from '../../api/client.ts';
import { useCall, useGet } from '../../api/queries.ts';
import { Action, FormButton, Steadied } from '../../ui/actions.tsx';
import { Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { Badge } from '../../ui/status.tsx';
import { Time } from '../../ui/time.tsx';

export function Sessions() {
  const call = useCall();
  // Signing in is no change to the company, so the feed does not tell of it.
  const sessions = useGet('sessions.list', {}, { staleTime: 0 });
  async function revokeOthers() {
    for (const { id, current } of await call('sessions.list', {}))
      if (!current) await call('sessions.revoke', { sessionId: id });
  }
  const all = (sessions.data?.length ?? 0) > 1 && (
    <FormButton
      label="Sign out all others"
      look="quiet"
      title="Sign out every other browser?"
      submit="Sign them out"
      onSubmit={revokeOthers}
    >
      <p>Each of them, phones included, then needs a new sign-in link.</p>
    </FormButton>
  );
  return (
    <Section title="Signed-in browsers" note="A session ends after 30 days without use" actions={all}>
      <Loaded query={sessions}>
        {(rows) => (
          <ul className="card rows">
            {rows
              .toSorted((a, b) => Number(b.current) - Number(a.current))
              .map(({ id: sessionId, browser, phoneUrl, createdAt, lastUsedAt, current }, place) => (
                <li key={sessionId} className="row setting">
                  <div className="grow">
                    <p>
                      {browser} {current && <Badge>This one</Badge>}
                    </p>
                    <p className="muted small">
                      Signed in <Time at={createdAt} />{' '}
                      {phoneUrl ? `through ${new URL(phoneUrl).host}` : 'on this machine'}
                      {!current && (
                        <>
                          , last used <Time at={lastUsedAt} />
                        </>
                      )}
                    </p>
                  </div>
                  {current ? (
                    <Action label="Sign out" run={signOut} />
                  ) : (
                    <Steadied place={place}>
                      <Action
                        label="Revoke"
                        run={() => call('sessions.revoke', { sessionId })}
                        done="It is signed out."
                      />
                    </Steadied>
                  )}
                </li>
              ))}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}
