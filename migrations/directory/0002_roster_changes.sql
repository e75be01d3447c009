CREATE TABLE `roster_changes` (
	`company_id` text NOT NULL,
	`revision` integer NOT NULL,
	`caller` text NOT NULL,
	`change` text NOT NULL,
	PRIMARY KEY(`company_id`, `revision`),
	FOREIGN KEY (`company_id`) REFERENCES `companies`(`id`) ON UPDATE no action ON DELETE no action
);
