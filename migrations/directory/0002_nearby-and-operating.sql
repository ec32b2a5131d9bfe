CREATE TABLE `former_spaces` (
	`slug` text NOT NULL,
	`created` integer NOT NULL,
	`ended` integer NOT NULL,
	`founded` integer NOT NULL,
	PRIMARY KEY(`slug`, `created`)
) WITHOUT ROWID;
--> statement-breakpoint
CREATE TABLE `slots` (
	`slot` integer PRIMARY KEY NOT NULL,
	`generation` integer NOT NULL,
	`state` text,
	`slug` text NOT NULL,
	`restore_id` text,
	`expires` integer
);
--> statement-breakpoint
ALTER TABLE `spaces` ADD `generation` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `spaces` ADD `founded` integer;--> statement-breakpoint
ALTER TABLE `spaces` ADD `quota` integer;