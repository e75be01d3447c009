CREATE TABLE `approvals` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`type` text NOT NULL,
	`status` text DEFAULT 'pending' NOT NULL,
	`key` text,
	`summary` text NOT NULL,
	`top_up` text,
	`task_id` text,
	`run_id` text,
	`requested_by_agent_id` text,
	`decided_by` text,
	`decided_at` integer,
	`payload` text,
	`decision` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `approvals_id_unique` ON `approvals` (`id`);--> statement-breakpoint
CREATE INDEX `approvals_by_status` ON `approvals` (`status`);--> statement-breakpoint
CREATE INDEX `approvals_by_task` ON `approvals` (`task_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `approvals_pending_key` ON `approvals` (`key`) WHERE status = 'pending';--> statement-breakpoint
CREATE TABLE `audit_log` (
	`seq` integer PRIMARY KEY NOT NULL,
	`at` integer NOT NULL,
	`actor_type` text NOT NULL,
	`actor_id` text,
	`action` text NOT NULL,
	`subject_id` text NOT NULL,
	`details` text NOT NULL,
	`hash` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `audit_signatures` (
	`device_id` text PRIMARY KEY NOT NULL,
	`seq` integer NOT NULL,
	`hash` text NOT NULL,
	`public_key` text NOT NULL,
	`signature` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `held_actions` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`definition` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `held_actions_id_unique` ON `held_actions` (`id`);--> statement-breakpoint
CREATE TABLE `reports` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`task_id` text NOT NULL,
	`run_id` text NOT NULL,
	`progress` text,
	`cost_note` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `reports_id_unique` ON `reports` (`id`);--> statement-breakpoint
CREATE INDEX `reports_by_task` ON `reports` (`task_id`);--> statement-breakpoint
CREATE TABLE `runners` (
	`id` text PRIMARY KEY NOT NULL,
	`offer` text NOT NULL,
	`seq` integer DEFAULT 0 NOT NULL,
	`connected` integer DEFAULT false NOT NULL,
	`last_seen_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `runs` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`task_id` text NOT NULL,
	`agent_id` text NOT NULL,
	`runner_id` text NOT NULL,
	`status` text NOT NULL,
	`outcome` text,
	`fencing_token` integer NOT NULL,
	`lease_ttl_ms` integer NOT NULL,
	`stopping` integer DEFAULT false NOT NULL,
	`workspace_id` text NOT NULL,
	`team_id` text,
	`project_id` text,
	`client_id` text,
	`workflow_id` text,
	`workflow_run_id` text,
	`envelope_micros` integer NOT NULL,
	`envelope_tokens` integer,
	`spent_micros` integer DEFAULT 0 NOT NULL,
	`input_tokens` integer DEFAULT 0 NOT NULL,
	`cache_read_tokens` integer DEFAULT 0 NOT NULL,
	`cache_write_tokens` integer DEFAULT 0 NOT NULL,
	`output_tokens` integer DEFAULT 0 NOT NULL,
	`elsewhere_micros` integer DEFAULT 0 NOT NULL,
	`elsewhere_tokens` integer DEFAULT 0 NOT NULL,
	`ended_at` integer,
	`error` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `runs_id_unique` ON `runs` (`id`);--> statement-breakpoint
CREATE INDEX `runs_by_status` ON `runs` (`status`);--> statement-breakpoint
CREATE INDEX `runs_by_task` ON `runs` (`task_id`);--> statement-breakpoint
CREATE INDEX `runs_by_agent` ON `runs` (`agent_id`);--> statement-breakpoint
CREATE TABLE `caps` (
	`scope_id` text NOT NULL,
	`window` text NOT NULL,
	`scope` text NOT NULL,
	`cap_micros` integer,
	`cap_tokens` integer,
	`period` text NOT NULL,
	`spent_micros` integer DEFAULT 0 NOT NULL,
	`spent_tokens` integer DEFAULT 0 NOT NULL,
	`top_up_micros` integer DEFAULT 0 NOT NULL,
	`top_up_tokens` integer DEFAULT 0 NOT NULL,
	`incident` integer DEFAULT false NOT NULL,
	PRIMARY KEY(`scope_id`, `window`)
);
--> statement-breakpoint
CREATE INDEX `caps_incidents` ON `caps` (`window`) WHERE incident = 1;--> statement-breakpoint
CREATE TABLE `daily_totals` (
	`day` text NOT NULL,
	`agent_id` text NOT NULL,
	`team_id` text NOT NULL,
	`project_id` text NOT NULL,
	`client_id` text NOT NULL,
	`workflow_id` text NOT NULL,
	`name` text NOT NULL,
	`micros` integer DEFAULT 0 NOT NULL,
	`estimated_micros` integer DEFAULT 0 NOT NULL,
	`input_tokens` integer DEFAULT 0 NOT NULL,
	`cache_read_tokens` integer DEFAULT 0 NOT NULL,
	`cache_write_tokens` integer DEFAULT 0 NOT NULL,
	`output_tokens` integer DEFAULT 0 NOT NULL,
	PRIMARY KEY(`day`, `agent_id`, `team_id`, `project_id`, `client_id`, `workflow_id`, `name`)
);
--> statement-breakpoint
CREATE INDEX `daily_totals_by_agent` ON `daily_totals` (`agent_id`,`day`);--> statement-breakpoint
CREATE TABLE `ledger` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`day` text NOT NULL,
	`occurred_at` integer NOT NULL,
	`idempotency_key` text,
	`agent_id` text NOT NULL,
	`task_id` text,
	`run_id` text,
	`team_id` text,
	`project_id` text,
	`client_id` text,
	`workflow_id` text,
	`kind` text NOT NULL,
	`provider` text,
	`name` text,
	`micros` integer NOT NULL,
	`input_tokens` integer DEFAULT 0 NOT NULL,
	`cache_read_tokens` integer DEFAULT 0 NOT NULL,
	`cache_write_tokens` integer DEFAULT 0 NOT NULL,
	`output_tokens` integer DEFAULT 0 NOT NULL,
	`estimated` integer DEFAULT false NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `ledger_id_unique` ON `ledger` (`id`);--> statement-breakpoint
CREATE INDEX `ledger_by_task` ON `ledger` (`task_id`) WHERE task_id is not null;--> statement-breakpoint
CREATE UNIQUE INDEX `ledger_idempotency` ON `ledger` (`agent_id`,`idempotency_key`) WHERE idempotency_key is not null;--> statement-breakpoint
CREATE TABLE `memories` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`scope` text NOT NULL,
	`scope_id` text NOT NULL,
	`updated_by` text NOT NULL,
	`updated_at` integer NOT NULL,
	`key` text NOT NULL,
	`value` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `memories_id_unique` ON `memories` (`id`);--> statement-breakpoint
CREATE INDEX `memories_by_scope` ON `memories` (`scope_id`,`scope`);--> statement-breakpoint
CREATE TABLE `memory_policies` (
	`agent_id` text PRIMARY KEY NOT NULL,
	`read` text NOT NULL,
	`write` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `notification_deliveries` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`notification_id` text NOT NULL,
	`number` integer NOT NULL,
	`event` text NOT NULL,
	`status` text DEFAULT 'pending' NOT NULL,
	`attempts` integer DEFAULT 0 NOT NULL,
	`result` text,
	`next_attempt_at` integer,
	`body` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `notification_deliveries_id_unique` ON `notification_deliveries` (`id`);--> statement-breakpoint
CREATE INDEX `notification_deliveries_by_number` ON `notification_deliveries` (`notification_id`,`number`);--> statement-breakpoint
CREATE INDEX `notification_deliveries_due` ON `notification_deliveries` (`next_attempt_at`) WHERE next_attempt_at is not null;--> statement-breakpoint
CREATE TABLE `notifications` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`url` text NOT NULL,
	`secret` text NOT NULL,
	`events` text NOT NULL,
	`member_id` text NOT NULL,
	`device_id` text NOT NULL,
	`gone` integer DEFAULT false NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `notifications_id_unique` ON `notifications` (`id`);--> statement-breakpoint
CREATE TABLE `agent_keys` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`agent_id` text NOT NULL,
	`name` text NOT NULL,
	`token_hash` text NOT NULL,
	`member_id` text NOT NULL,
	`device_id` text NOT NULL,
	`revoked_at` integer
);
--> statement-breakpoint
CREATE UNIQUE INDEX `agent_keys_id_unique` ON `agent_keys` (`id`);--> statement-breakpoint
CREATE UNIQUE INDEX `agent_keys_tokenHash_unique` ON `agent_keys` (`token_hash`);--> statement-breakpoint
CREATE TABLE `agents` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`name` text NOT NULL,
	`slug` text NOT NULL,
	`role` text NOT NULL,
	`title` text NOT NULL,
	`icon` text,
	`capabilities` text NOT NULL,
	`instructions` text NOT NULL,
	`team_id` text,
	`reports_to` text,
	`adapter_type` text NOT NULL,
	`adapter_config` text NOT NULL,
	`model` text,
	`schedule` text NOT NULL,
	`loop` text,
	`policy` text NOT NULL,
	`permissions` text NOT NULL,
	`placement` text NOT NULL,
	`task_budget_micros` integer,
	`task_budget_tokens` integer,
	`loop_budget` text,
	`metadata` text NOT NULL,
	`status` text DEFAULT 'idle' NOT NULL,
	`status_reason` text,
	`failures_in_a_row` integer DEFAULT 0 NOT NULL,
	`last_heartbeat_at` integer,
	`next_heartbeat_at` integer,
	`heartbeat_due` integer DEFAULT false NOT NULL,
	`heartbeat_task_id` text,
	`updated_at` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `agents_id_unique` ON `agents` (`id`);--> statement-breakpoint
CREATE UNIQUE INDEX `agents_slug_unique` ON `agents` (`slug`);--> statement-breakpoint
CREATE TABLE `clients` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`name` text NOT NULL,
	`slug` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `clients_id_unique` ON `clients` (`id`);--> statement-breakpoint
CREATE TABLE `profile` (
	`id` text PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`description` text NOT NULL,
	`goals` text NOT NULL,
	`metadata` text NOT NULL,
	`timezone` text NOT NULL,
	`settings` text NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `projects` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`name` text NOT NULL,
	`slug` text NOT NULL,
	`description` text NOT NULL,
	`metadata` text NOT NULL,
	`client_id` text,
	`lead_agent_id` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `projects_id_unique` ON `projects` (`id`);--> statement-breakpoint
CREATE TABLE `teams` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`name` text NOT NULL,
	`slug` text NOT NULL,
	`description` text NOT NULL,
	`metadata` text NOT NULL,
	`manager_agent_id` text,
	`pays_for_team_ids` text DEFAULT '[]' NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `teams_id_unique` ON `teams` (`id`);--> statement-breakpoint
CREATE UNIQUE INDEX `teams_slug_unique` ON `teams` (`slug`);--> statement-breakpoint
CREATE TABLE `agent_skills` (
	`agent_id` text NOT NULL,
	`skill_id` text NOT NULL,
	PRIMARY KEY(`agent_id`, `skill_id`)
);
--> statement-breakpoint
CREATE INDEX `agent_skills_by_skill` ON `agent_skills` (`skill_id`);--> statement-breakpoint
CREATE TABLE `file_parts` (
	`owner_id` text NOT NULL,
	`position` integer NOT NULL,
	`revision` text NOT NULL,
	`part` text NOT NULL,
	PRIMARY KEY(`owner_id`, `position`)
);
--> statement-breakpoint
CREATE TABLE `skills` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`slug` text NOT NULL,
	`source` text NOT NULL,
	`description` text NOT NULL,
	`metadata` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `skills_id_unique` ON `skills` (`id`);--> statement-breakpoint
CREATE TABLE `blockers` (
	`task_id` text NOT NULL,
	`blocker_id` text NOT NULL,
	PRIMARY KEY(`task_id`, `blocker_id`)
);
--> statement-breakpoint
CREATE INDEX `blockers_by_blocker` ON `blockers` (`blocker_id`);--> statement-breakpoint
CREATE TABLE `comments` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`task_id` text NOT NULL,
	`run_id` text,
	`author` text NOT NULL,
	`body` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `comments_id_unique` ON `comments` (`id`);--> statement-breakpoint
CREATE INDEX `comments_by_task` ON `comments` (`task_id`);--> statement-breakpoint
CREATE TABLE `tasks` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`status` text DEFAULT 'todo' NOT NULL,
	`status_reason` text,
	`assignee_agent_id` text,
	`priority` integer NOT NULL,
	`project_id` text,
	`workflow_id` text,
	`workflow_run_id` text,
	`parent_id` text,
	`root_id` text,
	`thread_id` text,
	`subtask_count` integer DEFAULT 0 NOT NULL,
	`has_blockers` integer DEFAULT false NOT NULL,
	`suspended` integer DEFAULT false NOT NULL,
	`held` integer DEFAULT false NOT NULL,
	`agent_wakes` integer DEFAULT 0 NOT NULL,
	`unread_comment_id` text,
	`called_board_at` integer,
	`keep` integer DEFAULT false NOT NULL,
	`placement` text NOT NULL,
	`paid_by_parent` integer DEFAULT false NOT NULL,
	`cost_owner_team_id` text,
	`budget_micros` integer,
	`budget_tokens` integer,
	`spent_micros` integer DEFAULT 0 NOT NULL,
	`spent_tokens` integer DEFAULT 0 NOT NULL,
	`blocked_by_scope_id` text,
	`attempts` integer DEFAULT 0 NOT NULL,
	`fencing_token` integer DEFAULT 0 NOT NULL,
	`last_run_id` text,
	`active_run_id` text,
	`retry_at` integer,
	`workspace_id` text,
	`workspace_runner_id` text,
	`created_by` text NOT NULL,
	`updated_at` integer NOT NULL,
	`finished_at` integer,
	`title` text NOT NULL,
	`description` text NOT NULL,
	`metadata` text,
	`error` text,
	`output` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `tasks_id_unique` ON `tasks` (`id`);--> statement-breakpoint
CREATE INDEX `tasks_queue` ON `tasks` (`assignee_agent_id`,`priority`) WHERE status = 'todo' and held = 0;--> statement-breakpoint
CREATE INDEX `tasks_by_parent` ON `tasks` (`parent_id`) WHERE parent_id is not null;--> statement-breakpoint
CREATE INDEX `tasks_by_root` ON `tasks` (`root_id`) WHERE root_id is not null;--> statement-breakpoint
CREATE INDEX `tasks_by_thread` ON `tasks` (`thread_id`) WHERE thread_id is not null;--> statement-breakpoint
CREATE INDEX `tasks_by_status` ON `tasks` (`status`);--> statement-breakpoint
CREATE INDEX `tasks_by_assignee` ON `tasks` (`assignee_agent_id`);--> statement-breakpoint
CREATE INDEX `tasks_by_project` ON `tasks` (`project_id`) WHERE project_id is not null;--> statement-breakpoint
CREATE INDEX `tasks_by_workflow_run` ON `tasks` (`workflow_run_id`) WHERE workflow_run_id is not null;--> statement-breakpoint
CREATE INDEX `tasks_by_cost` ON `tasks` (`spent_micros`) WHERE spent_micros > 0;--> statement-breakpoint
CREATE INDEX `tasks_calling_board` ON `tasks` (`called_board_at`) WHERE called_board_at is not null;--> statement-breakpoint
CREATE INDEX `tasks_retrying` ON `tasks` (`retry_at`) WHERE retry_at is not null;--> statement-breakpoint
CREATE TABLE `deliveries` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`trigger_id` text NOT NULL,
	`status` text NOT NULL,
	`reason` text,
	`external_id` text,
	`fingerprint` text,
	`event` text,
	`bytes` integer NOT NULL,
	`workflow_run_id` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `deliveries_id_unique` ON `deliveries` (`id`);--> statement-breakpoint
CREATE INDEX `deliveries_by_trigger` ON `deliveries` (`trigger_id`);--> statement-breakpoint
CREATE INDEX `deliveries_by_age` ON `deliveries` (`created_at`);--> statement-breakpoint
CREATE INDEX `deliveries_unaccepted` ON `deliveries` (`seq`) WHERE status <> 'accepted';--> statement-breakpoint
CREATE UNIQUE INDEX `deliveries_once` ON `deliveries` (`fingerprint`);--> statement-breakpoint
CREATE TABLE `delivery_keys` (
	`epoch` integer PRIMARY KEY NOT NULL,
	`public_key` text NOT NULL
);
--> statement-breakpoint
CREATE TABLE `triggers` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`owner_id` text NOT NULL,
	`of_routine` integer DEFAULT false NOT NULL,
	`key` text NOT NULL,
	`enabled` integer DEFAULT false NOT NULL,
	`settings` text NOT NULL,
	`next_run_at` integer,
	`fired_count` integer DEFAULT 0 NOT NULL,
	`last_fired_at` integer,
	`secret` text,
	`previous_secret` text,
	`previous_until` integer
);
--> statement-breakpoint
CREATE UNIQUE INDEX `triggers_id_unique` ON `triggers` (`id`);--> statement-breakpoint
CREATE UNIQUE INDEX `triggers_by_owner` ON `triggers` (`owner_id`,`key`);--> statement-breakpoint
CREATE INDEX `triggers_due` ON `triggers` (`next_run_at`) WHERE next_run_at is not null;--> statement-breakpoint
CREATE TABLE `routines` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`assignee_agent_id` text,
	`project_id` text,
	`priority` text NOT NULL,
	`budget_micros` integer,
	`concurrency` text NOT NULL,
	`created_by` text NOT NULL,
	`updated_at` integer NOT NULL,
	`deleted_at` integer,
	`title` text NOT NULL,
	`slug` text NOT NULL,
	`description` text NOT NULL,
	`metadata` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `routines_id_unique` ON `routines` (`id`);--> statement-breakpoint
CREATE TABLE `workflow_run_data` (
	`id` text PRIMARY KEY NOT NULL,
	`inputs` text,
	`payload` text,
	`files` text,
	`sealed_body` text
);
--> statement-breakpoint
CREATE TABLE `workflow_runs` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`owner_id` text NOT NULL,
	`version_id` text,
	`status` text NOT NULL,
	`status_reason` text,
	`source` text NOT NULL,
	`trigger_id` text,
	`event` text,
	`fired_at` integer NOT NULL,
	`coalesced_into_run_id` text,
	`runner_id` text,
	`workspace_id` text NOT NULL,
	`keep` integer DEFAULT false NOT NULL,
	`budget_micros` integer,
	`deadline_at` integer,
	`created_by` text NOT NULL,
	`finished_at` integer
);
--> statement-breakpoint
CREATE UNIQUE INDEX `workflow_runs_id_unique` ON `workflow_runs` (`id`);--> statement-breakpoint
CREATE INDEX `workflow_runs_by_owner` ON `workflow_runs` (`owner_id`);--> statement-breakpoint
CREATE INDEX `workflow_runs_by_status` ON `workflow_runs` (`owner_id`,`status`);--> statement-breakpoint
CREATE INDEX `workflow_runs_deadlines` ON `workflow_runs` (`deadline_at`) WHERE deadline_at is not null;--> statement-breakpoint
CREATE TABLE `workflow_steps` (
	`workflow_run_id` text NOT NULL,
	`index` integer NOT NULL,
	`attempt` integer NOT NULL,
	`id` text NOT NULL,
	`status` text NOT NULL,
	`status_reason` text,
	`due_at` integer,
	`deadline_at` integer,
	`started_at` integer,
	`finished_at` integer,
	`checkpoint` text,
	`error` text,
	PRIMARY KEY(`workflow_run_id`, `index`)
);
--> statement-breakpoint
CREATE UNIQUE INDEX `workflow_steps_id_unique` ON `workflow_steps` (`id`);--> statement-breakpoint
CREATE INDEX `workflow_steps_due` ON `workflow_steps` (`due_at`) WHERE due_at is not null;--> statement-breakpoint
CREATE INDEX `workflow_steps_deadlines` ON `workflow_steps` (`deadline_at`) WHERE deadline_at is not null;--> statement-breakpoint
CREATE TABLE `workflow_versions` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`workflow_id` text NOT NULL,
	`number` integer NOT NULL,
	`created_by` text NOT NULL,
	`plan` text NOT NULL,
	`step_ids` text NOT NULL,
	`definition` text NOT NULL,
	`files` text NOT NULL,
	`source` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `workflow_versions_id_unique` ON `workflow_versions` (`id`);--> statement-breakpoint
CREATE UNIQUE INDEX `workflow_versions_by_number` ON `workflow_versions` (`workflow_id`,`number`);--> statement-breakpoint
CREATE TABLE `workflows` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`version_id` text NOT NULL,
	`updated_at` integer NOT NULL,
	`deleted_at` integer,
	`name` text NOT NULL,
	`slug` text NOT NULL,
	`description` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `workflows_id_unique` ON `workflows` (`id`);