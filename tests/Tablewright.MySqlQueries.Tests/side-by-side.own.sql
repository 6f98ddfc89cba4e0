-- The examples of side-by-side.sql that MySQL spells differently. In place of a write stands a query of the row that it wrote.

-- instead of sql-filter
SELECT title, pages FROM book WHERE in_print AND (pages BETWEEN 100 AND 400 OR rating IS NULL) ORDER BY rating DESC, title LIMIT 1, 2;

-- instead of sql-group
SELECT author_id, count(DISTINCT pages), sum(IF(in_print, pages, NULL)) FROM book GROUP BY author_id HAVING count(*) > 2;

-- instead of sql-case
SELECT concat(upper(title), '!'), ifnull(rating, 0), IF(pages > 250, 'long', 'short') FROM book WHERE id IN (1, 2) ORDER BY id;

-- instead of sql-upsert
SELECT id, country FROM author WHERE name = 'Bob' AND country = 'CA';

-- instead of sql-update
SELECT title, rating FROM book WHERE title = 'Dunes' AND rating = 5;
