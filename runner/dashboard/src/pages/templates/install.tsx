import type { ImportPreview, ImportRequest, PackageSource } from '@company-agents/shared/contract/packages';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { use, useState } from 'react';
import { useLocation } from 'wouter';
import { CompanyContext, queryClient, useCall, useGet } from '../../api/queries.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { Form } from '../../ui/form.tsx';
import { sentence, shortId } from '../../ui/format.ts';
import { Loaded, Notice } from '../../ui/states.tsx';
import { Badge } from '../../ui/status.tsx';

const TONES = { create: 'good', rename: 'info', replace: 'warn', skip: 'plain' } as const;

export function InstallDialog({ source, onClose }: { source: PackageSource; onClose(): void }) {
  const call = useCall();
  const [, navigate] = useLocation();
  const company = use(CompanyContext);
  const adapters = useGet('adapters.list', {}).data?.filter(({ machines }) => machines.length) ?? [];
  const [{ target, collisionStrategy, adapterType }, setChoices] = useState({
    target: 'here',
    collisionStrategy: 'rename',
    adapterType: '',
  });
  const choice = (name: string, value: string) => ({
    value,
    onChange: (event: { target: { value: string } }) =>
      setChoices((before) => ({ ...before, [name]: event.target.value })),
  });
  const here = target === 'here';
  const body = {
    source,
    adapterType: adapterType || undefined,
    collisionStrategy: collisionStrategy as ImportRequest['collisionStrategy'],
  };
  const preview = useQuery({
    queryKey: ['preview', company?.id, here, body],
    queryFn: () => call(here ? 'imports.preview' : 'imports.previewNew', { body }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });

  async function install() {
    if (!preview.data || preview.isPlaceholderData)
      throw new Error('Wait for the preview, and read it first.');
    // With the digest, what is installed is what was previewed.
    const result = await call(here ? 'imports.apply' : 'imports.applyNew', {
      body: { ...body, digest: preview.data.digest },
    });
    await queryClient.invalidateQueries({ queryKey: ['companies.list'] });
    navigate(`~/c/${shortId(result.company.id)}/agents`);
  }

  return (
    <Dialog title={`Install ${preview.data?.package.name ?? 'a package'}`} onClose={onClose}>
      <Form submit="Install" done="Installed." onSubmit={install} onClose={onClose}>
        <div className="fields">
          <SelectField
            label="Into"
            {...choice('target', target)}
            options={[
              ['here', company?.name ?? ''],
              ['new', 'A new company'],
            ]}
          />
          <SelectField
            label="Runtime"
            {...choice('adapterType', adapterType)}
            options={[
              ['', "The package's own"],
              ...adapters.map(({ name, title }) => [name, title] as const),
            ]}
          />
          {here && (
            <SelectField
              label="If a name is taken"
              {...choice('collisionStrategy', collisionStrategy)}
              options={[
                ['rename', 'Rename the new one'],
                ['skip', 'Skip the new one'],
                ['replace', 'Replace the old one'],
              ]}
            />
          )}
        </div>
        <Loaded query={preview}>{(data) => <Plan preview={data} />}</Loaded>
      </Form>
    </Dialog>
  );
}

function Plan({ preview: { plan, warnings, envInputs } }: { preview: ImportPreview }) {
  const needed = [
    ...new Set(
      envInputs.map(({ key, requirement }) => (requirement === 'optional' ? `${key} (optional)` : key)),
    ),
  ];
  return (
    <>
      {warnings.length > 0 && <Notice tone="warn">{warnings.join('\n')}</Notice>}
      {plan.companyAction === 'update' && (
        <Notice tone="warn">The company's own description and goals are replaced too.</Notice>
      )}
      {needed.length > 0 && <Notice icon="lock">Its agents need {needed.join(', ')}.</Notice>}
      <ul className="card rows" aria-label="What will be installed">
        {plan.items.map(({ key, kind, name, slug, action, reason, detail }) => (
          <li key={key} className="row">
            <span className="plan-kind muted small">{sentence(kind)}</span>
            <span className="grow">
              {name}{' '}
              <span className="aside small">
                {[action === 'rename' && `as ${slug}`, detail, reason].filter(Boolean).join(' · ')}
              </span>
            </span>
            <Badge tone={TONES[action]}>{sentence(action)}</Badge>
          </li>
        ))}
      </ul>
    </>
  );
}
