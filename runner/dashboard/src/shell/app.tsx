import { Link, Redirect, Route, Switch } from 'wouter';
import { CompanyContext, useGet } from '../api/queries.ts';
import { NewCompany } from '../pages/new-company.tsx';
import { Gate, SignedIn } from '../pages/sign-in.tsx';
import { shortId } from '../ui/format.ts';
import { lastCompany } from '../ui/preferences.ts';
import { Loaded, Skeleton } from '../ui/states.tsx';
import { Toasts } from '../ui/toasts.tsx';
import { Shell } from './shell.tsx';

export function App() {
  return (
    <>
      <SignedIn>
        <Companies />
      </SignedIn>
      <Toasts />
    </>
  );
}

function Companies() {
  const query = useGet('companies.list', {});
  const companies = query.data;
  if (!companies && !query.error) return <Skeleton />;
  if (!companies) {
    return (
      <Gate title="Your companies are out of reach">
        <Loaded query={query}>{() => null}</Loaded>
      </Gate>
    );
  }
  const usual = companies.find(({ id }) => id === lastCompany.get()) ?? companies[0];
  return (
    <Switch>
      <Route path="/new">
        <NewCompany first={!usual} />
      </Route>
      <Route path="/c/:ref" nest>
        {({ ref }) => {
          const company = companies.find(({ id }) => id.startsWith(ref));
          return company ? (
            <CompanyContext key={company.id} value={company}>
              <Shell companyId={company.id} />
            </CompanyContext>
          ) : (
            <Gate title="No such company">
              <p className="muted">This machine belongs to no company with that id.</p>
              <Link className="link" href="~/">
                Go to your companies
              </Link>
            </Gate>
          );
        }}
      </Route>
      <Redirect replace to={usual ? `/c/${shortId(usual.id)}` : '/new'} />
    </Switch>
  );
}
