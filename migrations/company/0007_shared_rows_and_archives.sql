CREATE TABLE `archives` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`created_at` integer NOT NULL,
	`before` integer NOT NULL,
	`tasks` integer DEFAULT 0 NOT NULL,
	`rows` integer DEFAULT 0 NOT NULL,
	`audit_entries` integer DEFAULT 0 NOT NULL,
	`audit_seq` integer,
	`audit_head` text,
	`file` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `archives_id_unique` ON `archives` (`id`);--> statement-breakpoint
DROP INDEX `reports_id_unique`;--> statement-breakpoint
ALTER TABLE `reports` ADD `earlier` blob;--> statement-breakpoint
DROP INDEX `tasks_by_cost`;--> statement-breakpoint
CREATE INDEX `tasks_by_cost` ON `tasks` (`spent_micros`) WHERE spent_micros > 0 and active_run_id is null;--> statement-breakpoint
ALTER TABLE `audit_log` ADD `earlier` blob;--> statement-breakpoint
ALTER TABLE `ledger` ADD `items` blob;