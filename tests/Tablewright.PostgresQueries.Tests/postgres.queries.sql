-- name: AddNote
INSERT INTO note (id, body, urgency, tags, doc, span) VALUES ($1, '', $2, $3, '{}', 'empty') RETURNING id, urgency, tags;

-- name: Escalate
WITH low AS (SELECT id FROM note WHERE urgency = 'low')
UPDATE note SET urgency = @urgency WHERE id IN (SELECT id FROM low) RETURNING urgency;

-- name: Urgencies
SELECT DISTINCT urgency FROM note WHERE urgency = ANY(@among) ORDER BY 1;

-- name: TakeNotes
WITH gone AS (DELETE FROM note WHERE urgency NOT IN (@kept) RETURNING *)
SELECT id, urgency FROM gone ORDER BY urgency DESC;

-- name: ArchivedTitles
SELECT b.title FROM archive.book b UNION ALL SELECT title FROM book WHERE id = 1 ORDER BY 1;

-- name: Lock
SELECT pg_advisory_xact_lock(@key);

-- name: RatingsAndEditors
SELECT array_agg(rating ORDER BY b.id) AS ratings, array_agg(e.name) FILTER (WHERE e.id IS NOT NULL) AS editors,
    ARRAY['low'::urgency, NULL] AS urgencies
FROM book b LEFT JOIN editor e ON e.id = b.editor_id WHERE b.id <= 2;

-- name: TakeTurn
SELECT nextval('turn') AS "turn!";

-- name: EmptyStock
TRUNCATE stock;

-- name: AnalyzeStock
ANALYZE stock;
