-- The SQL side of docs/sql-to-csharp.md. SideBySideTests runs each statement and its C#, and compares the rows.

-- begin-snippet: sql-filter
SELECT title, pages
FROM book
WHERE in_print AND (pages BETWEEN 100 AND 400 OR rating IS NULL)
ORDER BY rating DESC NULLS LAST, title
LIMIT 2 OFFSET 1;
-- end-snippet

-- begin-snippet: sql-join
SELECT book.title, author.name, editor.name
FROM book
JOIN author ON author.id = book.author_id
LEFT JOIN editor ON editor.id = book.editor_id
ORDER BY book.id;
-- end-snippet

-- begin-snippet: sql-group
SELECT author_id, count(DISTINCT pages), sum(pages) FILTER (WHERE in_print)
FROM book
GROUP BY author_id
HAVING count(*) > 2;
-- end-snippet

-- begin-snippet: sql-case
SELECT upper(title) || '!', coalesce(rating, 0), CASE WHEN pages > 250 THEN 'long' ELSE 'short' END
FROM book
WHERE id IN (1, 2)
ORDER BY id;
-- end-snippet

-- begin-snippet: sql-subquery
SELECT name, (SELECT max(pages) FROM book WHERE author_id = author.id)
FROM author
WHERE EXISTS (SELECT * FROM book WHERE author_id = author.id AND rating = 5);
-- end-snippet

-- begin-snippet: sql-top
WITH ranked AS (
    SELECT title, row_number() OVER (PARTITION BY author_id ORDER BY pages DESC) AS place FROM book
)
SELECT title FROM ranked WHERE place = 1 ORDER BY title;
-- end-snippet

-- begin-snippet: sql-union
SELECT name FROM author
UNION
SELECT name FROM editor
ORDER BY name DESC;
-- end-snippet

-- begin-snippet: sql-recursive
WITH RECURSIVE line (id, depth) AS (
    SELECT id, 0 FROM author WHERE mentor_id IS NULL
    UNION ALL
    SELECT author.id, depth + 1 FROM author JOIN line ON author.mentor_id = line.id
)
SELECT * FROM line ORDER BY depth;
-- end-snippet

-- begin-snippet: sql-upsert
INSERT INTO author (name, country) VALUES ('Bob', 'CA')
ON CONFLICT (name) DO UPDATE SET country = excluded.country
RETURNING id, country;
-- end-snippet

-- begin-snippet: sql-update
UPDATE book SET rating = book.pages / 100
FROM author
WHERE author.id = book.author_id AND author.name = 'Bob' AND book.pages > 100
RETURNING title, rating;
-- end-snippet
