import { type ComponentProps, type ReactNode, useId } from 'react';
import { Icon } from './icon.tsx';

interface Labelled {
  label: string;
  hint?: ReactNode;
}

export type Options = (readonly [value: string, label: string])[];

function Field({ label, hint, control }: Labelled & { control(ids: object): ReactNode }) {
  const id = useId();
  return (
    <div className="field">
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      {control({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && (
        <span id={`${id}-hint`} className="muted small">
          {hint}
        </span>
      )}
    </div>
  );
}

export function TextField({ label, hint, ...input }: Labelled & ComponentProps<'input'>) {
  return (
    <Field
      label={label}
      hint={hint}
      control={(ids) => <input className="input" autoComplete="off" {...ids} {...input} />}
    />
  );
}

/** Dollars, as `Values.usd` reads them. */
export function MoneyField({
  amount,
  ...field
}: Labelled & ComponentProps<'input'> & { amount?: number | null }) {
  // Three decimals could be read as thousands.
  const shown = amount
    ?.toFixed(6)
    .replace(/0{1,4}$/, '')
    .replace(/\.\d{3}$/, '$&0');
  return <TextField inputMode="decimal" defaultValue={shown} {...field} />;
}

export function TextArea({
  label,
  hint,
  code,
  ...area
}: Labelled & ComponentProps<'textarea'> & { code?: boolean }) {
  const look = { className: code ? 'input code' : 'input', spellCheck: !code };
  return <Field label={label} hint={hint} control={(ids) => <textarea {...look} {...ids} {...area} />} />;
}

const optionsOf = (options: Options) =>
  options.map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));

export function SelectField({
  label,
  hint,
  options,
  ...select
}: Labelled & ComponentProps<'select'> & { options: Options }) {
  // The options may be on their way, or no longer have the value. Saving must not clear the field then.
  const value = String(select.defaultValue ?? '');
  const offered = !value || options.some(([each]) => each === value);
  return (
    <Field
      label={label}
      hint={hint}
      control={(ids) => (
        <select key={offered ? 'has it' : 'lacks it'} className="input" {...ids} {...select}>
          {optionsOf(offered ? options : [[value, 'Unchanged'], ...options])}
        </select>
      )}
    />
  );
}

export function Checkbox({ label, ...input }: { label: string } & ComponentProps<'input'>) {
  return (
    <label className="line">
      <input type="checkbox" {...input} />
      {label}
    </label>
  );
}

interface Chooser<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
}

export function Filter({
  label,
  value,
  onChange,
  options,
  disabled,
}: Chooser<string> & { options: Options; disabled?: boolean }) {
  return (
    <select
      className="input compact"
      aria-label={label}
      value={value}
      disabled={disabled}
      onChange={(event) => onChange(event.target.value)}
    >
      {optionsOf(options)}
    </select>
  );
}

export function Segments<Value extends string>({
  label,
  value,
  onChange,
  options,
}: Chooser<Value> & { options: Record<Value, string> }) {
  return (
    <fieldset className="segments" aria-label={label}>
      {(Object.keys(options) as Value[]).map((each) => (
        <button key={each} type="button" aria-pressed={each === value} onClick={() => onChange(each)}>
          {options[each]}
        </button>
      ))}
    </fieldset>
  );
}

export function Search({ label, value, onChange }: Chooser<string>) {
  return (
    <div className="search">
      <Icon name="search" />
      <input
        className="input"
        type="search"
        aria-label={label}
        placeholder={label}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
    </div>
  );
}
