CREATE TABLE `certificates` (
	`serial` text PRIMARY KEY NOT NULL,
	`token_hash` text NOT NULL,
	`person_id` text NOT NULL,
	`keys` text NOT NULL,
	`expires` integer NOT NULL,
	`is_pupil` integer NOT NULL,
	`revoked` integer DEFAULT false NOT NULL,
	`outdated` integer,
	`notice` integer
) WITHOUT ROWID;
--> statement-breakpoint
CREATE INDEX `certificates_by_person` ON `certificates` (`person_id`);--> statement-breakpoint
CREATE INDEX `certificates_by_notice` ON `certificates` (`notice`) WHERE notice is not null;--> statement-breakpoint
CREATE TABLE `space_secrets` (
	`id` integer PRIMARY KEY NOT NULL,
	`signing` text NOT NULL,
	`sealing` text NOT NULL,
	`public_keys` text NOT NULL
);
