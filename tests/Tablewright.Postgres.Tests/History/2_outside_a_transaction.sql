CREATE INDEX CONCURRENTLY ON archive.note (id);
ALTER TYPE archive.state ADD VALUE 'new';
BEGIN;
UPDATE archive.note SET state = 'new';
COMMIT;
