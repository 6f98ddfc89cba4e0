-- name: PersonByKey
SELECT * FROM person WHERE id = @id;

-- name: PeopleUpTo
SELECT * FROM person WHERE id <= @last ORDER BY id;
