-- begin-snippet: quickstart-queries
-- name: LongBooks
SELECT a.name AS author, b.title FROM book b JOIN author a ON a.id = b.author_id WHERE b.pages > @pages ORDER BY b.title;
-- end-snippet
