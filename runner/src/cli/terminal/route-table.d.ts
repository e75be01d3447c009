declare module 'virtual:routes' {
  import type { RouteName } from '@company-agents/shared/api/routes';
  import type { Route } from '@company-agents/shared/contract/route';

  const routes: Record<RouteName, Pick<Route, 'method' | 'path' | 'access'>>;
  export default routes;
}
