DROP INDEX `reports_id_unique`;--> statement-breakpoint
DROP INDEX `tasks_by_cost`;--> statement-breakpoint
CREATE INDEX `tasks_by_cost` ON `tasks` (`spent_micros`) WHERE spent_micros > 0 and active_run_id is null;--> statement-breakpoint
ALTER TABLE `audit_log` ADD `earlier` blob;--> statement-breakpoint
ALTER TABLE `ledger` ADD `items` blob;