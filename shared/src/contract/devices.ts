import { z } from 'zod';
import { id, jsonObject, name, ok } from './common.ts';
import { defineRoutes } from './route.ts';

/** A machine sends only the hash of its token. */
export const enrolment = z.strictObject({ id, name, tokenHash: z.hash('sha256') });
export type Enrolment = z.output<typeof enrolment>;

export const deviceRoutes = defineRoutes({
  'devices.enrol': {
    method: 'POST',
    path: '/api/devices',
    summary: 'Enrol a machine as an owner of this control plane. It sends only the hash of its token.',
    servedBy: 'directory',
    access: 'setup',
    direct: true,
    body: enrolment,
    response: ok,
    status: 201,
  },
  'openapi.get': {
    method: 'GET',
    path: '/api/openapi.json',
    summary: 'This document',
    servedBy: 'directory',
    access: 'device',
    response: jsonObject,
  },
});
