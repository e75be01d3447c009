import { z } from 'zod';
import { id, jsonObject, name, ok } from './common.ts';
import { defineRoutes, onDirectory } from './route.ts';

/** A machine sends only the hash of its token. */
export const enrolment = z.strictObject({ id, name, tokenHash: z.hash('sha256') });
export type Enrolment = z.output<typeof enrolment>;

export const deviceRoutes = defineRoutes({
  'devices.enrol': {
    ...onDirectory.post('/api/devices', 'setup'),
    summary: 'Enrol a machine as an owner of this control plane. It sends only the hash of its token.',
    direct: true,
    body: enrolment,
    response: ok,
    status: 201,
  },
  'openapi.get': {
    ...onDirectory.get('/api/openapi.json', 'device'),
    summary: 'This document',
    response: jsonObject,
  },
});
