CREATE TABLE team (id int PRIMARY KEY, name text NOT NULL);

CREATE TABLE person (
    id      int PRIMARY KEY,
    team_id int NOT NULL REFERENCES team,
    name    text NOT NULL,
    email   text NOT NULL,
    bio     text,
    age     int NOT NULL,
    salary  numeric(10, 2) NOT NULL,
    active  boolean NOT NULL,
    token   uuid NOT NULL,
    joined  timestamp NOT NULL
);

CREATE INDEX ON person (team_id);

-- Bulk loads go here. Keys would add the same work for every contender.
CREATE UNLOGGED TABLE arrival (LIKE person);

INSERT INTO team SELECT n, 'Team ' || n FROM generate_series(1, 1000) n;

INSERT INTO person
SELECT n, n % 1000 + 1, 'Person ' || n, 'person' || n || '@example.com', CASE WHEN n % 3 > 0 THEN repeat('About me. ', 6) END,
       20 + n % 47, 30000 + n * 1.25, n % 7 > 0, md5(n::text)::uuid, timestamp '2020-01-01' + n * interval '1 hour'
FROM generate_series(1, 10000) n;

ANALYZE;
