ALTER TABLE `notifications` ADD `format` text;--> statement-breakpoint
ALTER TABLE `tasks` ADD `closed_at` integer;