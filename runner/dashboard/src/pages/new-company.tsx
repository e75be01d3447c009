import { LIMITS } from '@company-agents/shared/limits';
import { Link, useLocation } from 'wouter';
import { callsIn } from '../api/client.ts';
import { queryClient, useCall } from '../api/queries.ts';
import { MoneyField, TextField } from '../ui/fields.tsx';
import { Form, type Values } from '../ui/form.tsx';
import { shortId } from '../ui/format.ts';
import { Gate } from './sign-in.tsx';

export function NewCompany({ first }: { first: boolean }) {
  const call = useCall();
  const [, navigate] = useLocation();

  async function create(values: Values) {
    const { id } = await call('companies.create', {
      body: {
        id: values.id,
        name: values.text('name'),
        budgetUsd: values.usd('budget') ?? undefined,
        timezone: Intl.DateTimeFormat().resolvedOptions().timeZone,
      },
    });
    const name = values.optional('yourName');
    if (name) {
      const [founder] = await callsIn(id)('members.list', {});
      if (founder) await callsIn(id)('members.update', { memberId: founder.id, body: { name } });
    }
    await queryClient.invalidateQueries({ queryKey: ['companies.list'] });
    navigate(`/c/${shortId(id)}`);
  }

  return (
    <Gate title={first ? 'Start your company' : 'New company'}>
      <p className="muted">
        A company holds your agents, their work and their budget. Its key is made on this machine, and the
        control plane never sees it.
      </p>
      <Form submit="Create company" onSubmit={create}>
        <TextField label="Name" name="name" required placeholder="Acme" />
        <TextField
          label="What to call you"
          name="yourName"
          autoComplete="name"
          maxLength={LIMITS.nameChars}
          placeholder="Your name in git"
        />
        <MoneyField
          label="Monthly budget ($)"
          name="budget"
          amount={50}
          hint="A ceiling across all machines. Empty means no cap."
        />
      </Form>
      {!first && (
        <Link className="link" href="/">
          Back
        </Link>
      )}
    </Gate>
  );
}
