CREATE TABLE `outage_hours` (
	`company_id` text NOT NULL,
	`starts_at` integer NOT NULL,
	PRIMARY KEY(`company_id`, `starts_at`),
	FOREIGN KEY (`company_id`) REFERENCES `companies`(`id`) ON UPDATE no action ON DELETE no action
);
