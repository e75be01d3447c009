ALTER TABLE `runs` ADD `metering_reason` text;--> statement-breakpoint
ALTER TABLE `runs` ADD `needs` text;--> statement-breakpoint
ALTER TABLE `caps` ADD `needs` text;