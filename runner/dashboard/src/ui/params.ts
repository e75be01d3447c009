import { useSearchParams } from 'wouter';

/** A choice kept in the address, so that it survives a reload and can be linked to. */
export function useParam<Value extends string = string>(
  name: string,
  fallback: NoInfer<Value>,
  allowed?: Record<Value, string>,
) {
  const [params, setParams] = useSearchParams();
  const given = params.get(name);
  const value = given !== null && (!allowed || Object.hasOwn(allowed, given)) ? (given as Value) : fallback;
  function set(next: Value) {
    const changed = new URLSearchParams(location.search);
    if (next === fallback) changed.delete(name);
    else changed.set(name, next);
    setParams(changed, { replace: true });
  }
  return [value, set] as const;
}
