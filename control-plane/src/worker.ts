import { createApp } from './http/app.ts';

export { Company } from './company/object/company.ts';

export default createApp();
