import type { Device, Member } from '@company-agents/shared/contract/members';
import type { Role } from '@company-agents/shared/contract/route';
import { useMachine } from '../api/org.ts';
import { useCall, useCan, useGet } from '../api/queries.ts';
import { Action, FormButton } from '../ui/actions.tsx';
import { EditButton } from '../ui/edit.tsx';
import { type Options, SelectField, TextField } from '../ui/fields.tsx';
import type { Values } from '../ui/form.tsx';
import { sentence } from '../ui/format.ts';
import { Page, Section } from '../ui/layout.tsx';
import { overlay } from '../ui/overlay.ts';
import { Loaded, Nothing } from '../ui/states.tsx';
import { Badge, Status } from '../ui/status.tsx';
import { Table } from '../ui/table.tsx';
import { Time } from '../ui/time.tsx';
import { Alone } from './machines.tsx';
import { Avatar, MemberName } from './names/names.tsx';

const ROLES: Options = [
  ['viewer', 'Viewer: reads everything'],
  ['operator', 'Operator: hires, assigns and decides'],
  ['owner', 'Owner: also manages members and keys'],
];
const ROTATION = "The company's key is replaced, so nothing written from now on can be read there.";

export function MembersPage() {
  const members = useGet('members.list', {});
  const devices = useGet('devices.list', {});
  const alone = useMachine().data?.controlPlane.embedded;
  const invites = useCan('invites.list') && alone === false;
  return (
    <Page title="Members" actions={invites && <NewInvite />}>
      <Section title="People">
        <Loaded query={members}>
          {(rows) => (
            <Table
              rows={rows}
              columns={[
                {
                  head: 'Name',
                  look: 'fill',
                  cell: ({ id, name, current }) => (
                    <span className="line">
                      <Avatar id={id} name={name} />
                      <span className="clip">{name}</span>
                      {current && <Badge>You</Badge>}
                    </span>
                  ),
                },
                { head: 'Role', cell: ({ role }) => sentence(role) },
                { head: 'Joined', look: 'desktop', cell: ({ createdAt }) => <Time at={createdAt} /> },
                { cell: (member) => <MemberActions member={member} /> },
              ]}
            />
          )}
        </Loaded>
      </Section>
      <Section title="Machines" note="Each holds the company's key">
        <Loaded query={devices}>
          {(rows) => (
            <Table
              rows={rows}
              columns={[
                {
                  head: 'Name',
                  look: 'fill',
                  cell: ({ name, current }) => (
                    <>
                      {name} {current && <Badge>This one</Badge>}
                    </>
                  ),
                },
                { head: 'Member', cell: ({ memberId }) => <MemberName id={memberId} /> },
                { head: 'Added', look: 'desktop', cell: ({ createdAt }) => <Time at={createdAt} /> },
                { cell: (device) => !device.current && <RemoveDevice device={device} /> },
              ]}
            />
          )}
        </Loaded>
      </Section>
      {invites && <Invites />}
      {alone && (
        <p className="muted">
          <Alone />
        </p>
      )}
    </Page>
  );
}

function MemberActions({ member }: { member: Member }) {
  const { id: memberId, name, current } = member;
  const call = useCall();
  return (
    <>
      <EditButton
        look="quiet"
        title="Edit the member"
        record={member}
        needs="members.update"
        fieldsOf={(values) => ({ name: values.text('name'), role: values.text('role') as Role })}
        read={async () => (await call('members.list', {})).find(({ id }) => id === memberId)}
        save={(body) => call('members.update', { memberId, body })}
      >
        {(opened) => (
          <>
            <TextField label="Name" name="name" required defaultValue={opened.name} />
            <SelectField label="Role" name="role" defaultValue={opened.role} options={ROLES} />
          </>
        )}
      </EditButton>
      {!current && (
        <FormButton
          label="Remove"
          look="quiet"
          title="Remove this member?"
          submit="Remove them"
          needs="members.remove"
          onSubmit={() => call('members.remove', { memberId })}
        >
          <p>
            {name} and all their machines lose access at once. {ROTATION}
          </p>
        </FormButton>
      )}
    </>
  );
}

function RemoveDevice({ device: { id: deviceId, name } }: { device: Device }) {
  const call = useCall();
  return (
    <FormButton
      label="Remove"
      look="quiet"
      title="Remove this device?"
      submit="Remove it"
      needs="devices.remove"
      onSubmit={() => call('devices.remove', { deviceId })}
    >
      <p>
        {name} loses access at once, and its work goes to other machines. {ROTATION}
      </p>
    </FormButton>
  );
}

function NewInvite() {
  const call = useCall();
  async function create(values: Values) {
    const { code } = await call('invites.create', {
      body: {
        role: values.text('role') as Role,
        name: values.optional('name') ?? undefined,
        url: values.optional('url') ?? undefined,
        expiresInSec: Number(values.text('hours')) * 3600,
      },
    });
    const about =
      "Have them run this on their machine. It works once and unlocks the company's key, so send it privately.";
    overlay.set({ is: 'secret', title: 'The invite', about, secrets: [`company-agents join ${code}`] });
  }
  return (
    <FormButton
      label="Invite"
      icon="plus"
      look="primary"
      title="Invite someone"
      submit="Create invite"
      needs="invites.create"
      onSubmit={create}
    >
      <TextField label="Name" name="name" placeholder="Their name in git" />
      <div className="fields">
        <SelectField label="Role" name="role" defaultValue="operator" options={ROLES} />
        <SelectField
          label="Expires in"
          name="hours"
          defaultValue="24"
          options={[
            ['1', 'An hour'],
            ['24', 'A day'],
            ['168', 'A week'],
          ]}
        />
      </div>
      <TextField
        label="Control plane address"
        name="url"
        type="url"
        hint="Only if their machine reaches it at another address than this one does."
      />
    </FormButton>
  );
}

function Invites() {
  const call = useCall();
  return (
    <Section title="Invites">
      <Loaded query={useGet('invites.list', {})} empty={<Nothing>Nobody has been invited.</Nothing>}>
        {(rows) => (
          <Table
            rows={rows}
            columns={[
              {
                head: 'For',
                look: 'fill',
                cell: ({ name }) => name ?? <span className="muted">Whoever has the code</span>,
              },
              { head: 'Role', look: 'desktop', cell: ({ role }) => sentence(role) },
              { head: 'Status', cell: ({ status }) => <Status status={status} /> },
              {
                head: 'Expires',
                look: 'desktop',
                cell: ({ status, expiresAt }) => status === 'open' && <Time at={expiresAt} />,
              },
              {
                cell: ({ id: inviteId, status }) =>
                  status === 'open' && (
                    <Action label="Revoke" look="quiet" run={() => call('invites.revoke', { inviteId })} />
                  ),
              },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}
