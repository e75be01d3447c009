import { routeEntries } from '../shared/src/api/routes.ts';

const table = routeEntries
  .filter(([, route]) => !route.direct)
  .map(([name, { method, path, access }]) => [name, { method, path, access }]);

/** The source of `virtual:routes`: the route table without its schemas, which clients have no time to build. */
export const ROUTE_TABLE = `export default ${JSON.stringify(Object.fromEntries(table))}`;
