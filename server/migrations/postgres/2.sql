-- The columns mean what they do in the SQLite schema.
ALTER TABLE relowl_jobs
    ADD COLUMN size BIGINT NOT NULL DEFAULT 0,
    ADD COLUMN tried BIGINT NOT NULL DEFAULT 0,
    ADD COLUMN keep BIGINT NOT NULL DEFAULT 0,
    ADD COLUMN unsatisfiable_classes BIGINT;

CREATE INDEX relowl_jobs_express ON relowl_jobs (tried, size, seq DESC) WHERE status = 'queued' AND slow = 0;

CREATE OR REPLACE FUNCTION relowl_job_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW.status = 'queued' THEN
        PERFORM pg_notify('relowl', '');
    ELSE
        DELETE FROM relowl_chunks WHERE job = NEW.id AND NEW.keep = 0;
        PERFORM pg_notify('relowl', NEW.id);
    END IF;
    RETURN NULL;
END
$$;

CREATE FUNCTION relowl_job_deleted() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM relowl_chunks WHERE job = OLD.id;
    RETURN NULL;
END
$$;

CREATE TRIGGER relowl_job_deleted AFTER DELETE ON relowl_jobs
FOR EACH ROW WHEN (OLD.keep = 1) EXECUTE FUNCTION relowl_job_deleted();
