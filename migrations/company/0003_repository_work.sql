DROP INDEX `tasks_queue`;--> statement-breakpoint
ALTER TABLE `tasks` ADD `work_plan` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `stage` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `rounds` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `tasks` ADD `base_moves` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `tasks` ADD `review` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `is_review` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `tasks` ADD `approved` integer;--> statement-breakpoint
ALTER TABLE `tasks` ADD `declined` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `declined_rounds` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `tasks` ADD `work` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `work_state` text;--> statement-breakpoint
CREATE INDEX `tasks_declined` ON `tasks` (`seq`) WHERE declined is not null;--> statement-breakpoint
CREATE INDEX `tasks_queue` ON `tasks` (`assignee_agent_id`,(ifnull(stage, '') || placement || ifnull(work_plan, '') || ifnull(declined, '') || created_by || contributor_ids || ifnull(workspace_id, '') || ifnull(workflow_run_id, '')),`priority`) WHERE status = 'todo' and held = 0;--> statement-breakpoint
ALTER TABLE `runs` ADD `stage` text;--> statement-breakpoint
ALTER TABLE `projects` ADD `work` text;--> statement-breakpoint
ALTER TABLE `projects` ADD `has_repository` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `routines` ADD `work` text;--> statement-breakpoint
ALTER TABLE `routines` ADD `work_plan` text;