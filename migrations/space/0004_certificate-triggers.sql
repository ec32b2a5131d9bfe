CREATE TRIGGER `a_certificate_ends_with_its_session` AFTER DELETE ON `sessions`
BEGIN
  UPDATE `certificates` SET `revoked` = 1, `notice` = max(
    coalesce((SELECT max(`stored`) FROM `commits`), 0) / 1000,
    coalesce((SELECT max(`notice`) FROM `certificates` WHERE `notice` IS NOT NULL), 0) + 1)
  WHERE `serial` = substr(old.`token_hash`, 1, 12);
END;
--> statement-breakpoint
CREATE TRIGGER `new_permissions_outdate_certificates` AFTER INSERT ON `access_changes`
BEGIN
  UPDATE `certificates` SET `outdated` = new.`stored`, `notice` = max(
    new.`stored` / 1000,
    coalesce((SELECT max(`notice`) FROM `certificates` WHERE `notice` IS NOT NULL), 0) + 1)
  WHERE `person_id` = new.`person_id` AND NOT `is_pupil` AND NOT `revoked`;
END;
