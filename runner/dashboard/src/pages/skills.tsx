import type { Skill } from '@company-agents/shared/contract/skills';
import { Link, useLocation } from 'wouter';
import { employed, useAgents } from '../api/org.ts';
import { useAll, useCall, useGet } from '../api/queries.ts';
import { Action, FormButton } from '../ui/actions.tsx';
import { Search, SelectField, TextArea } from '../ui/fields.tsx';
import { matches } from '../ui/format.ts';
import { Facts, Page, Section, Split } from '../ui/layout.tsx';
import { Markdown } from '../ui/markdown.tsx';
import { useParam } from '../ui/params.ts';
import { Empty, Loaded, Nothing, Unreadable } from '../ui/states.tsx';
import { Table } from '../ui/table.tsx';
import { Time } from '../ui/time.tsx';
import { AgentName, named } from './names/names.tsx';

const FRONT_MATTER = /^---\r?\n.*?\r?\n---\r?\n/s;
const STARTER = `---
name: my-skill
description: When an agent should use this.
---

What to do, step by step.
`;

export function SkillsPage() {
  const call = useCall();
  const [search, setSearch] = useParam('q', '');
  const empty = (
    <Empty icon="skills" title="No skills yet">
      A skill is a folder of instructions that an agent reads when a task calls for it. Templates bring their
      own.
    </Empty>
  );
  return (
    <Page
      title="Skills"
      actions={
        <FormButton
          label="New skill"
          icon="plus"
          look="primary"
          title="New skill"
          submit="Add skill"
          needs="skills.create"
          draft="new skill"
          onSubmit={(values) =>
            call('skills.create', { body: { files: { 'SKILL.md': values.text('text') } } })
          }
        >
          <TextArea label="SKILL.md" name="text" code required defaultValue={STARTER} />
        </FormButton>
      }
    >
      <div className="line">
        <Search label="Search skills" value={search} onChange={setSearch} />
      </div>
      <Loaded query={useAll('skills.list', {})} empty={empty}>
        {(skills) => {
          const rows = skills.filter(({ slug, description }) => matches(search, slug, description));
          if (!rows.length) return <Empty icon="search" title="No skill matches" />;
          return (
            <Table
              rows={rows}
              columns={[
                {
                  head: 'Skill',
                  cell: ({ id, slug }) => (
                    <Link className="item-title" href={`/skills/${id}`}>
                      {slug}
                    </Link>
                  ),
                },
                {
                  head: 'Description',
                  look: 'fill',
                  cell: ({ description }) => <span className="muted">{description}</span>,
                },
                { head: 'From', look: 'desktop', cell: ({ source }) => source?.repo ?? 'The library' },
                { head: 'Agents', look: 'end desktop', cell: ({ agentIds }) => agentIds.length },
              ]}
            />
          );
        }}
      </Loaded>
    </Page>
  );
}

export function SkillPage({ params }: { params: { skillId: string } }) {
  const call = useCall();
  const [, navigate] = useLocation();
  const query = useGet('skills.get', params);
  const remove = (
    <FormButton
      label="Remove"
      look="danger"
      title="Remove this skill?"
      submit="Remove it"
      needs="skills.delete"
      onSubmit={() => call('skills.delete', params).then(() => navigate('/skills'))}
    >
      <p>It goes from the library and from every agent.</p>
    </FormButton>
  );
  return (
    <Page title={query.data?.slug ?? 'Skill'} parent={['Skills', '/skills']} actions={query.data && remove}>
      <Loaded query={query}>
        {({ files, ...skill }) => {
          const main = files['SKILL.md'];
          const text = typeof main === 'string' ? main : main?.encoding === 'utf8' ? main.data : '';
          return (
            <Split side={<Side skill={skill} paths={Object.keys(files)} />}>
              <Unreadable record={skill} />
              <p className="muted">{skill.description}</p>
              <div className="card padded">
                <Markdown text={text.replace(FRONT_MATTER, '')} />
              </div>
            </Split>
          );
        }}
      </Loaded>
    </Page>
  );
}

function Side({ skill: { id, source, agentIds, updatedAt }, paths }: { skill: Skill; paths: string[] }) {
  const call = useCall();
  const others = employed(useAgents().data).filter((agent) => !agentIds.includes(agent.id));
  const give = (
    <FormButton
      label="Give"
      icon="plus"
      look="quiet"
      title="Give it to an agent"
      submit="Give it"
      needs="skills.assign"
      onSubmit={(values) => call('skills.assign', { agentId: values.text('agentId'), body: { add: [id] } })}
    >
      <SelectField label="Agent" name="agentId" required options={named(others)} />
    </FormButton>
  );
  return (
    <>
      <div className="card padded">
        <Facts
          facts={{
            From: source && `${source.repo}/${source.path}`,
            Pinned: source && (source.commit?.slice(0, 12) ?? 'No, so it can change'),
            Licence: source?.license,
            Files: paths.join(', '),
            Updated: <Time at={updatedAt} />,
          }}
        />
      </div>
      <Section title="Agents" actions={give}>
        {agentIds.length ? (
          <ul className="card rows">
            {agentIds.map((agentId) => (
              <li key={agentId} className="row">
                <span className="grow">
                  <AgentName id={agentId} />
                </span>
                <Action
                  label="Take away"
                  look="quiet"
                  needs="skills.assign"
                  run={() => call('skills.assign', { agentId, body: { remove: [id] } })}
                />
              </li>
            ))}
          </ul>
        ) : (
          <Nothing>No agent has it.</Nothing>
        )}
      </Section>
    </>
  );
}
