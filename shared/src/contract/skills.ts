import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { sealed } from '../sealing/mark.ts';
import { id, jsonObject, ok, page, slug, text, time } from './common.ts';
import { inlineFiles, PACKAGE_LIMITS } from './files.ts';
import { COMPANY, defineRoutes, onCompany, onGateway } from './route.ts';

/** Where on GitHub a referenced skill's content is. The library holds only its stub. */
export const skillSource = z.object({
  kind: z.enum(['github-file', 'github-dir']),
  repo: z.string().regex(/^\w[\w.-]*\/\.?\w[\w.-]*$/, 'must be owner/repository'),
  path: z.string().max(PACKAGE_LIMITS.pathChars),
  /** Null for a skill that follows `ref`, and so can change. */
  commit: z
    .string()
    .regex(/^[0-9a-f]{7,64}$/, 'must be a commit hash')
    .nullable(),
  ref: z.string().max(200).nullable(),
  sha256: z.string().max(200).nullable(),
  blob: z.string().max(200).nullable(),
  license: z.string().max(500).nullable(),
  attribution: z.string().max(500).nullable(),
});
export type SkillSource = z.output<typeof skillSource>;

export const newSkill = z.strictObject({
  id,
  slug: sealed(slug, 'skill.slug'),
  description: sealed(text, 'skill.description'),
  source: sealed(skillSource.nullable(), 'skill.source'),
  metadata: sealed(jsonObject, 'skill.metadata'),
});

export const skill = z.object({
  ...newSkill.shape,
  /** The agents that are given it. */
  agentIds: z.array(id),
  createdAt: time,
  updatedAt: time,
});
export type Skill = z.output<typeof skill>;

const skillDetail = skill.extend({ files: inlineFiles });

/** A skill in a grant. `revision` tells a machine whether the files that it has are current. */
export const grantedSkill = z.object({
  id,
  slug: newSkill.shape.slug,
  source: newSkill.shape.source,
  revision: z.string(),
});

const ONE_SKILL = `${COMPANY}/skills/:skillId`;

export const skillRoutes = defineRoutes({
  'skills.list': {
    ...onCompany.get(`${COMPANY}/skills`, 'viewer'),
    summary: "List the company's skills, oldest first",
    agents: true,
    query: page,
    response: z.array(skill),
  },
  'skills.create': {
    ...onGateway.post(`${COMPANY}/skills`, 'operator'),
    summary: 'Add a skill from its files, SKILL.md among them. `replace` overwrites the one of its slug.',
    maxBytes: PACKAGE_LIMITS.requestBytes,
    body: z.strictObject({ files: inlineFiles, replace: z.boolean().default(false) }),
    response: skill,
    status: 201,
  },
  'skills.get': {
    ...onGateway.get(ONE_SKILL, 'viewer'),
    summary: 'Read a skill and the files that the library holds, by id or slug',
    response: skillDetail,
  },
  'skills.fetch': {
    ...onGateway.post(`${ONE_SKILL}/fetch`, 'viewer'),
    summary: 'Read a skill as a run gets it. A referenced one is fetched to this machine and verified.',
    response: skillDetail,
  },
  'skills.delete': {
    ...onCompany.delete(ONE_SKILL, 'operator'),
    summary: 'Remove a skill from the library and from every agent',
    response: ok,
  },
  'skills.assign': {
    ...onCompany.post(`${COMPANY}/agents/:agentId/skills`, 'operator'),
    summary: 'Give skills to an agent, or take them away. Its next run has the change.',
    body: z.strictObject({
      add: z.array(id).max(LIMITS.agentSkills).default([]),
      remove: z.array(id).max(LIMITS.agentSkills).default([]),
    }),
    response: z.object({ agentId: id, skillIds: z.array(id) }),
  },
});
