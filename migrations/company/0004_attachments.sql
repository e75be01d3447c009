CREATE TABLE `attachments` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`task_id` text NOT NULL,
	`expires_at` integer,
	`author` text NOT NULL,
	`bytes` integer NOT NULL,
	`name` text NOT NULL,
	`sha256` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `attachments_id_unique` ON `attachments` (`id`);--> statement-breakpoint
CREATE INDEX `attachments_by_task` ON `attachments` (`task_id`);--> statement-breakpoint
CREATE INDEX `attachments_expiring` ON `attachments` (`expires_at`) WHERE expires_at is not null;--> statement-breakpoint
DROP INDEX `tasks_queue`;--> statement-breakpoint
ALTER TABLE `tasks` ADD `attachment_count` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `tasks` ADD `gets_attachments` integer DEFAULT false NOT NULL;--> statement-breakpoint
CREATE INDEX `tasks_queue` ON `tasks` (`assignee_agent_id`,(ifnull(stage, '') || placement || ifnull(work_plan, '') || ifnull(declined, '') || created_by || contributor_ids || gets_attachments || ifnull(workspace_id, '') || ifnull(workflow_run_id || (parent_id is null), '')),`priority`) WHERE status = 'todo' and held = 0;--> statement-breakpoint
ALTER TABLE `comments` ADD `attachment_ids` text DEFAULT '[]' NOT NULL;