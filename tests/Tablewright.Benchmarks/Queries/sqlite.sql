CREATE TABLE person (
    id      INTEGER PRIMARY KEY,
    team_id INTEGER NOT NULL,
    name    TEXT NOT NULL,
    email   TEXT NOT NULL,
    bio     TEXT,
    age     INTEGER NOT NULL,
    salary  REAL NOT NULL,
    active  BOOLEAN NOT NULL,
    token   TEXT NOT NULL,
    joined  DATETIME NOT NULL
);

WITH RECURSIVE series (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM series WHERE n < 10000)
INSERT INTO person
SELECT n, n % 1000 + 1, 'Person ' || n, 'person' || n || '@example.com', iif(n % 3 > 0, 'About me. About me.', NULL),
       20 + n % 47, 30000 + n * 1.25, n % 7 > 0, printf('%032d', n), datetime('2020-01-01', n || ' hours')
FROM series;
