declare module 'virtual:routes' {
  import type { Route } from '@company-agents/shared/api/route';
  import type { RouteName } from '@company-agents/shared/api/routes';

  const routes: Record<RouteName, Pick<Route, 'method' | 'path' | 'access'>>;
  export default routes;
}
