-- The bytes uploaded. The express slot takes the smallest job first.
ALTER TABLE relowl_jobs ADD COLUMN size INTEGER NOT NULL DEFAULT 0;
-- 1 once the job has had its first short turn in the express slot.
ALTER TABLE relowl_jobs ADD COLUMN tried INTEGER NOT NULL DEFAULT 0;
-- 1 if the files stay for as long as the job does.
ALTER TABLE relowl_jobs ADD COLUMN keep INTEGER NOT NULL DEFAULT 0;
-- How many the report lists, if it has that list.
ALTER TABLE relowl_jobs ADD COLUMN unsatisfiable_classes INTEGER;

CREATE INDEX relowl_jobs_express ON relowl_jobs (status, tried, size, seq DESC) WHERE status = 'queued' AND slow = 0;

DROP TRIGGER relowl_job_ended;
CREATE TRIGGER relowl_job_ended AFTER UPDATE OF finished_at ON relowl_jobs WHEN NEW.keep = 0
BEGIN
    DELETE FROM relowl_chunks WHERE job = NEW.id;
END;

CREATE TRIGGER relowl_job_deleted AFTER DELETE ON relowl_jobs WHEN OLD.keep = 1
BEGIN
    DELETE FROM relowl_chunks WHERE job = OLD.id;
END;
