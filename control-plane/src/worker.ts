import { createApp } from './http/app.ts';

export { Company } from './company/company.ts';

export default createApp();
