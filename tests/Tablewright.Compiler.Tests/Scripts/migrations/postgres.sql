-- Each case has a schema with its rows, the schema that it is to get, and perhaps a query that must then find nothing.

-- case: renames
CREATE TYPE state AS ENUM ('new', 'sold');
CREATE TABLE volume (id serial PRIMARY KEY, title text NOT NULL UNIQUE, name text, state state DEFAULT 'new');
CREATE VIEW titles AS SELECT title FROM volume;
CREATE TABLE note (id int GENERATED ALWAYS AS IDENTITY, body text);
INSERT INTO volume (title, name) VALUES ('Emma', 'first'), ('Kim', 'second');
DELETE FROM volume WHERE id = 2;
INSERT INTO note (body) VALUES ('kept');
-- to
CREATE SCHEMA attic;
-- tablewright:renamed-from State
CREATE TYPE stage AS ENUM (
    'fresh', -- tablewright:renamed-from 'new'
    'sold');
CREATE TABLE book ( -- tablewright:renamed-from volume
    id serial PRIMARY KEY,
    name text NOT NULL UNIQUE, -- tablewright:renamed-from title
    -- tablewright:renamed-from "name"
    remark text,
    state stage DEFAULT 'fresh');
CREATE VIEW titles AS SELECT name FROM book;
CREATE TABLE attic.note (id int GENERATED ALWAYS AS IDENTITY, body text); -- tablewright:renamed-from public.note
-- then nothing
SELECT 'wrong' WHERE nextval('book_id_seq') <> 3 OR nextval('attic.note_id_seq') <> 2
    OR NOT EXISTS (SELECT FROM book WHERE name = 'Emma' AND remark = 'first' AND state = 'fresh');

-- case: a table is partitioned, and another no longer
CREATE TABLE site (id int PRIMARY KEY);
CREATE TABLE visit (id bigint GENERATED ALWAYS AS IDENTITY, day date NOT NULL, site int REFERENCES site, PRIMARY KEY (id, day));
CREATE TABLE remark (visit bigint, day date, FOREIGN KEY (visit, day) REFERENCES visit ON DELETE CASCADE);
CREATE VIEW days AS SELECT DISTINCT day FROM visit;
CREATE TABLE hit (id serial, kind text) PARTITION BY LIST (kind);
CREATE TABLE hit_a PARTITION OF hit FOR VALUES IN ('a');
CREATE INDEX ON hit (id);
INSERT INTO site VALUES (1);
INSERT INTO visit (day, site) VALUES ('2025-03-01', 1), ('2026-03-01', 1);
INSERT INTO remark VALUES (2, '2026-03-01');
INSERT INTO hit (kind) VALUES ('a');
-- to
CREATE TABLE site (id int PRIMARY KEY);
CREATE TABLE visit (id bigint GENERATED ALWAYS AS IDENTITY, day date NOT NULL, site int REFERENCES site, PRIMARY KEY (id, day))
    PARTITION BY RANGE (day);
CREATE TABLE visit_2025 PARTITION OF visit FOR VALUES FROM ('2025-01-01') TO ('2026-01-01');
CREATE TABLE visit_rest PARTITION OF visit DEFAULT;
CREATE TABLE remark (visit bigint, day date, FOREIGN KEY (visit, day) REFERENCES visit ON DELETE CASCADE);
CREATE VIEW days AS SELECT DISTINCT day FROM visit;
CREATE TABLE hit (id serial, kind text);
CREATE INDEX ON hit (id);
-- then nothing
SELECT 'wrong' WHERE nextval('visit_id_seq') <> 3 OR nextval('hit_id_seq') <> 2;

-- case: rows move to the partitions that are split off
CREATE TABLE reading (n int PRIMARY KEY) PARTITION BY RANGE (n);
CREATE TABLE low PARTITION OF reading FOR VALUES FROM (0) TO (20);
CREATE TABLE rest PARTITION OF reading DEFAULT;
CREATE TABLE shard (n int) PARTITION BY HASH (n);
CREATE TABLE whole PARTITION OF shard FOR VALUES WITH (MODULUS 1, REMAINDER 0);
INSERT INTO reading VALUES (1), (15), (25), (99);
INSERT INTO shard VALUES (1), (2), (3);
CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
CREATE TRIGGER skip BEFORE INSERT ON reading FOR EACH ROW EXECUTE FUNCTION skip();
-- to
CREATE TABLE reading (n int PRIMARY KEY) PARTITION BY RANGE (n);
CREATE TABLE low PARTITION OF reading FOR VALUES FROM (0) TO (10);
CREATE TABLE middle PARTITION OF reading FOR VALUES FROM (10) TO (20);
CREATE TABLE high PARTITION OF reading FOR VALUES FROM (20) TO (30);
CREATE TABLE rest PARTITION OF reading DEFAULT;
CREATE TABLE shard (n int) PARTITION BY HASH (n);
CREATE TABLE even PARTITION OF shard FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE odd PARTITION OF shard FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
CREATE TRIGGER skip BEFORE INSERT ON reading FOR EACH ROW EXECUTE FUNCTION skip();

-- case: an enum is reordered under all that can use it
CREATE TYPE size AS ENUM ('big', 'small');
CREATE DOMAIN fit AS size DEFAULT 'small' CHECK (VALUE <> 'big');
CREATE TYPE crate AS (size size, n int);
CREATE FUNCTION larger(a size, b size DEFAULT 'big') RETURNS size IMMUTABLE LANGUAGE sql RETURN greatest(a, b);
CREATE AGGREGATE largest(size) (SFUNC = larger, STYPE = size);
CREATE TABLE coat (size size CHECK (size IN ('big', 'small')), fit fit, crate crate, big bool GENERATED ALWAYS AS (size = 'big') STORED);
CREATE INDEX ON coat (big);
CREATE TABLE rack (size size PRIMARY KEY) PARTITION BY LIST (size);
CREATE TABLE rack_big PARTITION OF rack FOR VALUES IN ('big');
CREATE POLICY small ON coat USING (size = 'small');
CREATE VIEW top AS SELECT largest(size) FROM coat;
INSERT INTO coat VALUES ('big', 'small', ('big', 1));
INSERT INTO rack VALUES ('big');
-- to the same with 'big', 'small'); as 'small', 'big');

-- case: a range gets another definition
CREATE TYPE span AS RANGE (SUBTYPE = float8);
CREATE TABLE slot (taken span, free span_multirange);
INSERT INTO slot VALUES ('[1,2)', '{[3,4)}');
-- to the same with float8); as float8, SUBTYPE_DIFF = float8mi);

-- case: counters start after the values
CREATE TABLE ticket (a int NOT NULL, b int NOT NULL);
INSERT INTO ticket VALUES (7, 40);
-- to
CREATE SEQUENCE free INCREMENT 5 MAXVALUE 900 CYCLE;
CREATE TABLE ticket (a serial, b int GENERATED BY DEFAULT AS IDENTITY, c bigserial, d bigint DEFAULT nextval('free'));
-- then nothing
SELECT 'wrong' FROM ticket WHERE nextval('ticket_a_seq') <> 8 OR nextval('ticket_b_seq') <> 41 OR c <> 1 OR d <> 1;

-- case: a new default runs at once, and what is stored of a function is worked out again
CREATE FUNCTION twice(n int) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT n + 2';
CREATE TABLE item (n int, double int GENERATED ALWAYS AS (twice(n)) STORED);
CREATE INDEX ON item (twice(n));
INSERT INTO item VALUES (5);
-- to
CREATE FUNCTION twice(n int) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT n * 2';
CREATE TABLE item (n int, double int GENERATED ALWAYS AS (twice(n)) STORED);
CREATE INDEX ON item (twice(n));
CREATE TABLE rate (n int);
CREATE FUNCTION rates() RETURNS bigint LANGUAGE sql AS 'SELECT count(*) FROM rate';
ALTER TABLE item ADD rates bigint NOT NULL DEFAULT rates();
-- then nothing
SELECT 'wrong' FROM item WHERE double <> 10 OR rates <> 0;

-- case: settings and rare objects come
CREATE TABLE log (id int NOT NULL, line text);
CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN new; END';
CREATE TRIGGER pass BEFORE INSERT ON log FOR EACH ROW EXECUTE FUNCTION pass();
ALTER TABLE log ADD CONSTRAINT positive CHECK (id > 0) NOT VALID;
INSERT INTO log VALUES (1, 'a');
-- to
CREATE COLLATION plain FROM "C";
CREATE UNLOGGED TABLE log (id int NOT NULL CONSTRAINT positive CHECK (id > 0), line text COLLATE plain) WITH (fillfactor = 70);
CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN new; END';
CREATE TRIGGER pass BEFORE INSERT ON log FOR EACH ROW EXECUTE FUNCTION pass();
CREATE UNIQUE INDEX log_id ON log (id);
ALTER TABLE log DISABLE TRIGGER pass, CLUSTER ON log_id, REPLICA IDENTITY USING INDEX log_id, ALTER line SET STATISTICS 50;
CREATE RULE keep AS ON DELETE TO log DO INSTEAD NOTHING;
CREATE STATISTICS both_columns ON id, line FROM log;
CREATE TYPE span AS RANGE (SUBTYPE = float8);
CREATE FUNCTION near(int, int) RETURNS bool LANGUAGE sql RETURN abs($1 - $2) < 2;
CREATE OPERATOR <~> (LEFTARG = int, RIGHTARG = int, FUNCTION = near);
CREATE TYPE pair AS (a int, b int);
CREATE CAST (text AS pair) WITH INOUT;
CREATE TABLE pairs OF pair;
CREATE PROCEDURE tidy(INOUT n int) LANGUAGE sql AS 'SELECT 1';
COMMENT ON TRIGGER pass ON log IS 'off';
-- and back

-- case: a key, an index, a check and NOT NULL are built while the tables are in use
CREATE TABLE author (id int, name text);
CREATE TABLE book (author int, title text, isbn text UNIQUE);
CREATE INDEX by_title ON book (title);
INSERT INTO author VALUES (1, 'Austen');
INSERT INTO book VALUES (1, 'Emma', '1');
-- to
CREATE TABLE author (id int PRIMARY KEY, name text NOT NULL);
CREATE TABLE book (author int REFERENCES author, title text CHECK (title <> ''), isbn text UNIQUE DEFERRABLE);
CREATE INDEX by_title ON book (title DESC);
-- online

-- case: a dump spells it otherwise
CREATE TYPE mood AS ENUM ('sad', 'ok');
CREATE TABLE a (id int PRIMARY KEY, n int DEFAULT -1 CHECK (n BETWEEN -1 AND 9), m mood DEFAULT 'ok', price numeric CHECK (price > 0),
    code varchar(9) CHECK (code IN ('x', 'y') AND code LIKE 'x%'), doc jsonb DEFAULT '{}') WITH (fillfactor = 70);
CREATE INDEX ON a (lower(code), n DESC NULLS FIRST) WHERE m != 'sad';
CREATE VIEW v AS SELECT a.*, count(b.n) FROM a LEFT OUTER JOIN a b ON b.id = a.n JOIN a c ON c.id = a.id GROUP BY a.id;
CREATE FUNCTION f() RETURNS trigger AS 'BEGIN RETURN new; END' LANGUAGE plpgsql VOLATILE SET search_path = public;
CREATE TRIGGER t BEFORE UPDATE OR INSERT ON a FOR EACH ROW WHEN (new.n > 0) EXECUTE PROCEDURE f();
-- is
CREATE TYPE public.mood AS ENUM ('sad', 'ok');
CREATE FUNCTION public.f() RETURNS trigger LANGUAGE plpgsql SET search_path TO 'public' AS $$BEGIN RETURN new; END$$;
CREATE TABLE public.a (
    id integer NOT NULL, n integer DEFAULT '-1'::integer, m public.mood DEFAULT 'ok'::public.mood, price numeric,
    code character varying(9), doc jsonb DEFAULT '{}'::jsonb,
    CONSTRAINT a_code_check CHECK ((((code)::text = ANY ((ARRAY['x'::character varying, 'y'::character varying])::text[]))
        AND ((code)::text ~~ 'x%'::text))),
    CONSTRAINT a_n_check CHECK (((n >= '-1'::integer) AND (n <= 9))),
    CONSTRAINT a_price_check CHECK ((price > (0)::numeric))
) WITH (fillfactor='70');
ALTER TABLE ONLY public.a ADD CONSTRAINT a_pkey PRIMARY KEY (id);
CREATE VIEW public.v AS SELECT a.id, a.n, a.m, a.price, a.code, a.doc, count(b.n) AS count
    FROM ((public.a LEFT JOIN public.a b ON ((b.id = a.n))) JOIN public.a c ON ((c.id = a.id))) GROUP BY a.id;
CREATE INDEX a_lower_n_idx ON public.a USING btree (lower((code)::text), n DESC) WHERE (m <> 'sad'::public.mood);
CREATE TRIGGER t BEFORE INSERT OR UPDATE ON public.a FOR EACH ROW WHEN ((new.n > 0)) EXECUTE FUNCTION public.f();
