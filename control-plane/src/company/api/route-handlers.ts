import type { RouteServedBy, Routes } from '@company-agents/shared/api/routes';
import type { WireInput } from '@company-agents/shared/contract/route';
import type { Wire } from '@company-agents/shared/sealing/mark';
import type { Context } from '../kernel/context.ts';

export type Handlers = {
  [Name in RouteServedBy<'company'>]: (
    ctx: Context,
    input: WireInput<Routes[Name]>,
  ) => Wire<Routes[Name]['response']>;
};
