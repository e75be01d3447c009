import type { PackageSource, Template } from '@company-agents/shared/contract/packages';
import { useState } from 'react';
import { useGet } from '../../api/queries.ts';
import { Button, FormButton } from '../../ui/actions.tsx';
import { Search, TextField } from '../../ui/fields.tsx';
import { matches, plural } from '../../ui/format.ts';
import { Page } from '../../ui/layout.tsx';
import { useParam } from '../../ui/params.ts';
import { Empty, Loaded, Notice } from '../../ui/states.tsx';
import { Badge } from '../../ui/status.tsx';
import { InstallDialog } from './install.tsx';

const ABSOLUTE_PATH = /^(\/|[a-z]:\\)/i;

const sourceAt = (place: string): PackageSource =>
  ABSOLUTE_PATH.test(place) ? { type: 'path', path: place } : { type: 'git', url: place };

export function TemplatesPage() {
  const query = useGet('templates.list', {});
  const [search, setSearch] = useParam('q', '');
  const [source, setSource] = useState<PackageSource>();
  const fits = ({ name, description, tags }: Template) => matches(search, name, description, ...tags);
  return (
    <Page
      title="Templates"
      actions={
        <FormButton
          label="From a folder or git"
          title="Install a package"
          submit="Preview"
          needs="imports.preview"
          onSubmit={async (values) => setSource(sourceAt(values.text('place').trim()))}
        >
          <TextField
            label="Where it is"
            name="place"
            required
            placeholder="owner/repository/folder"
            hint="A git or GitHub address, or an absolute path on this machine."
          />
        </FormButton>
      }
    >
      <div className="line">
        <Search label="Search templates" value={search} onChange={setSearch} />
      </div>
      <Loaded query={query}>
        {({ templates, warnings }) => (
          <>
            {warnings.length > 0 && <Notice tone="warn">{warnings.join('\n')}</Notice>}
            {!templates.some(fits) && <Empty icon="box" title="No template matches" />}
            <ul className="tiles">
              {templates.filter(fits).map((template) => (
                <li key={`${template.catalog} ${template.slug}`} className="card padded stack">
                  <div className="item-text tile-text">
                    <h2>{template.name}</h2>
                    <p className="muted">{template.description}</p>
                  </div>
                  <div className="line wrap">
                    {Object.entries(template.contents).map(
                      ([kind, count]) => count > 0 && <Badge key={kind}>{plural(count, kind)}</Badge>,
                    )}
                  </div>
                  <div className="line">
                    <span className="grow clip muted small">
                      {[template.catalog, template.license].filter(Boolean).join(' · ')}
                    </span>
                    <Button
                      label="Preview"
                      needs="imports.preview"
                      onClick={() => setSource(template.source)}
                    />
                  </div>
                </li>
              ))}
            </ul>
          </>
        )}
      </Loaded>
      {source && <InstallDialog source={source} onClose={() => setSource(undefined)} />}
    </Page>
  );
}
