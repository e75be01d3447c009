ALTER TABLE `projects` ADD `watch_label` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `revision` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `tasks` ADD `pull_request_open` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `tasks` ADD `outcome_owed` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `tasks` ADD `outcome_claim` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `issue` text;--> statement-breakpoint
CREATE INDEX `tasks_followed` ON `tasks` (`seq`) WHERE (pull_request_open = 1 or outcome_owed = 1);