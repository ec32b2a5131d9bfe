CREATE TABLE `peer_holdings` (
	`device` text PRIMARY KEY NOT NULL,
	`sitemaps` text NOT NULL
) WITHOUT ROWID;
--> statement-breakpoint
CREATE TABLE `carried` (
	`seq` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`id` text NOT NULL,
	`kind` text NOT NULL,
	`size` integer NOT NULL,
	`person_id` text NOT NULL,
	`device` text NOT NULL,
	`log` text,
	`holder` text NOT NULL,
	`givers` text NOT NULL,
	`taken` integer NOT NULL,
	`stored` integer NOT NULL,
	`goes_last` integer NOT NULL,
	`is_answered` integer NOT NULL,
	`body` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `carried_id_unique` ON `carried` (`id`);--> statement-breakpoint
CREATE TABLE `credentials` (
	`account_id` text PRIMARY KEY NOT NULL,
	`certificate` text NOT NULL,
	`claims` text NOT NULL,
	`space` text NOT NULL,
	`epoch` integer NOT NULL
) WITHOUT ROWID;
--> statement-breakpoint
CREATE TABLE `notices` (
	`serial` text PRIMARY KEY NOT NULL,
	`outdated` integer,
	`heard` integer NOT NULL
) WITHOUT ROWID;
--> statement-breakpoint
CREATE TABLE `own_envelopes` (
	`stored` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`account_id` text NOT NULL,
	`peer_id` text NOT NULL,
	`made` integer NOT NULL,
	`contents` text NOT NULL,
	`envelope` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `own_envelopes_id_unique` ON `own_envelopes` (`id`);--> statement-breakpoint
CREATE INDEX `own_envelopes_by_peer` ON `own_envelopes` (`account_id`,`peer_id`);--> statement-breakpoint
CREATE TABLE `peers` (
	`account_id` text NOT NULL,
	`id` text NOT NULL,
	`device` text NOT NULL,
	`person_id` text NOT NULL,
	`claims` text NOT NULL,
	`companions` text NOT NULL,
	`met` integer NOT NULL,
	`heard` integer,
	`is_silent` integer NOT NULL,
	`since` text,
	`pull` text,
	`last_letter` text,
	PRIMARY KEY(`account_id`, `id`)
) WITHOUT ROWID;
--> statement-breakpoint
CREATE TABLE `provisional` (
	`id` integer PRIMARY KEY NOT NULL,
	`account_id` text NOT NULL,
	`peer_id` text NOT NULL,
	`collection` text NOT NULL,
	`key` text NOT NULL,
	`record` text NOT NULL,
	`last_modified` integer NOT NULL,
	`author` text,
	`envelope_id` text,
	`place` integer,
	`settled` integer,
	`through` integer
);
--> statement-breakpoint
CREATE INDEX `provisional_by_record` ON `provisional` (`collection`,`key`);--> statement-breakpoint
CREATE INDEX `provisional_by_peer` ON `provisional` (`peer_id`);--> statement-breakpoint
CREATE INDEX `provisional_by_envelope` ON `provisional` (`envelope_id`);