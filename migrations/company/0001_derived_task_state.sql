DROP INDEX `tasks_queue`;--> statement-breakpoint
ALTER TABLE `tasks` ADD `mentioned_from_id` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `seen_results` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `payer_id` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `pays_for_others` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `tasks` ADD `contributor_ids` text DEFAULT '[]' NOT NULL;--> statement-breakpoint
CREATE INDEX `tasks_by_payer` ON `tasks` (`payer_id`) WHERE payer_id is not null;--> statement-breakpoint
CREATE INDEX `tasks_by_mentioner` ON `tasks` (`mentioned_from_id`) WHERE mentioned_from_id is not null;--> statement-breakpoint
CREATE INDEX `tasks_failed` ON `tasks` (`finished_at`) WHERE status = 'failed';--> statement-breakpoint
CREATE INDEX `tasks_queue` ON `tasks` (`assignee_agent_id`,(placement || created_by || contributor_ids || ifnull(workspace_id, '') || ifnull(workflow_run_id, '')),`priority`) WHERE status = 'todo' and held = 0;--> statement-breakpoint
ALTER TABLE `runners` ADD `away` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `runs` ADD `flagged_micros` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `runs` ADD `flagged_at` integer;--> statement-breakpoint
CREATE INDEX `runs_flagged` ON `runs` (`flagged_at`) WHERE flagged_at is not null;--> statement-breakpoint
CREATE INDEX `caps_topped_up` ON `caps` (`window`) WHERE top_up_micros + top_up_tokens > 0;--> statement-breakpoint
CREATE INDEX `workflow_runs_failed` ON `workflow_runs` (`finished_at`) WHERE status = 'failed';--> statement-breakpoint
UPDATE `tasks` SET `payer_id` = `parent_id` WHERE `paid_by_parent` = 1;--> statement-breakpoint
UPDATE `tasks` SET `pays_for_others` = 1 WHERE `id` IN (SELECT `payer_id` FROM `tasks` WHERE `payer_id` is not null);--> statement-breakpoint
ALTER TABLE `tasks` DROP COLUMN `paid_by_parent`;
