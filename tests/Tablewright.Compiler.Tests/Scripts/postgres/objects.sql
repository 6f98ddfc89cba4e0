-- # schemas and the search path
CREATE SCHEMA a CREATE VIEW v AS SELECT x FROM t CREATE TABLE t (x serial) GRANT SELECT ON t TO PUBLIC CREATE UNIQUE INDEX ON t (x);
CREATE SCHEMA IF NOT EXISTS "B" AUTHORIZATION CURRENT_USER;
SET search_path TO missing, "B", 'a';
CREATE TABLE u (LIKE t);
SET SCHEMA 'a';
CREATE TYPE mood AS ENUM ('ok');
SELECT pg_catalog.set_config('search_path', '"B", a', false);
CREATE TABLE w (m mood, n mood[]);
ALTER TABLE t SET SCHEMA public;
ALTER SCHEMA a RENAME TO c;
RESET ALL;
CREATE TABLE x (m c.mood);
SET SESSION search_path = c;
SET search_path TO DEFAULT;
CREATE TABLE y (a int);
SET "search_path" = c;
CREATE TABLE z (a int);
DROP SCHEMA /*!*/ c;
DROP SCHEMA c, public CASCADE;
CREATE SCHEMA public;

-- # enums, domains and ranges
CREATE TYPE e AS ENUM (E'a\tb', $$c$$, U&'\00e9', '');
ALTER TYPE e ADD VALUE IF NOT EXISTS 'z' BEFORE '';
ALTER TYPE e RENAME VALUE 'c' TO 'd';
ALTER TYPE e OWNER TO CURRENT_USER;
CREATE DOMAIN d AS e[] CONSTRAINT filled NOT NULL CHECK (cardinality(VALUE) > 0) DEFAULT '{}';
ALTER DOMAIN d ADD CONSTRAINT short CHECK (cardinality(VALUE) < 9) NOT VALID;
ALTER DOMAIN d RENAME CONSTRAINT short TO brief;
ALTER DOMAIN d DROP CONSTRAINT brief CASCADE;
CREATE TYPE floatrange AS RANGE (subtype = float8, subtype_diff = float8mi);
CREATE TYPE span AS RANGE (SUBTYPE = time without time zone);
CREATE TYPE words AS RANGE (subtype = text, collation = "C", multirange_type_name = phrases);
CREATE TABLE t (a d, b floatmultirange, c span_multirange[], d phrases, e _e, f int);
CREATE VIEW v AS SELECT lower(b), floatrange(1, 2), a[1], unnest(d), enum_range(NULL::e), b + b AS both FROM t;
ALTER TYPE d RENAME TO d2;
DROP TYPE /*!*/ e;
DROP TYPE e, words CASCADE;

-- # sequences
CREATE TABLE t (a int, b serial);
CREATE SEQUENCE IF NOT EXISTS s AS smallint INCREMENT -1 NO MINVALUE OWNED BY t.a CACHE 1;
ALTER TABLE t ALTER a SET DEFAULT nextval('s'::regclass);
ALTER SEQUENCE s OWNED BY NONE;
ALTER SEQUENCE s RENAME TO s2;
ALTER TABLE t RENAME TO u;
CREATE TABLE t (b serial);
DROP SEQUENCE /*!*/ s2;
DROP SEQUENCE s2, t_b_seq CASCADE;
ALTER TABLE u ALTER b ADD GENERATED ALWAYS AS IDENTITY;
ALTER TABLE u ALTER b DROP IDENTITY IF EXISTS;
ALTER TABLE t DROP b;

-- # routines
CREATE TABLE t (id bigint, name varchar(9));
CREATE FUNCTION a(double precision, "in" int = 1, VARIADIC rest text[] DEFAULT '{}') RETURNS t.name%TYPE AS 'SELECT ''a''' LANGUAGE sql;
CREATE FUNCTION a(OUT x int, y INOUT timestamp with time zone) LANGUAGE sql STABLE SET search_path FROM CURRENT AS $$ SELECT 1, y $$;
CREATE FUNCTION b(t.id%TYPE) RETURNS TABLE (id bigint) RETURNS NULL ON NULL INPUT LANGUAGE sql BEGIN ATOMIC
  SELECT CASE WHEN true THEN 1 END; SELECT id FROM t;
END;
CREATE FUNCTION c(x anyelement) RETURNS SETOF anyelement LANGUAGE plpgsql AS $a$ BEGIN RETURN NEXT x; PERFORM $b$;$b$; END $a$;
CREATE FUNCTION left(interval day, time) RETURNS int RETURN 1;
CREATE PROCEDURE p(a int, OUT b text) LANGUAGE sql AS $$ SELECT 'a' $$;
CREATE OR REPLACE PROCEDURE q(INOUT a int) LANGUAGE sql AS $$ SELECT 1 $$;
CREATE FUNCTION step(text, int) RETURNS text RETURN $1 || $2;
CREATE AGGREGATE joined(int) (SFUNC = step, STYPE = text, INITCOND = '', FINALFUNC = length);
CREATE AGGREGATE old (basetype = int, sfunc = step, stype = text);
CREATE OPERATOR #+# (LEFTARG = text, RIGHTARG = int, FUNCTION = step);
CREATE VIEW v AS SELECT a(1.5), (a(now())).*, b(1), c(name), joined(1), old(1), 'a'::text #+# 1 AS op FROM t GROUP BY name;
ALTER FUNCTION a(timestamptz) RENAME TO a2;
ALTER ROUTINE c OWNER TO CURRENT_USER;
DROP PROCEDURE p(int, text), q;
DROP /*!*/ FUNCTION step;
DROP FUNCTION step CASCADE;

-- # what CASCADE reaches
CREATE TABLE t (id int PRIMARY KEY, a int, b int);
CREATE FUNCTION f() RETURNS int IMMUTABLE RETURN 1;
CREATE FUNCTION rows_of() RETURNS SETOF t LANGUAGE sql AS 'TABLE t';
CREATE FUNCTION total() RETURNS bigint RETURN (SELECT sum(b) FROM t);
CREATE FUNCTION highest(step int) RETURNS int BEGIN ATOMIC SELECT max(b) + step FROM t; END;
CREATE VIEW totals AS SELECT total();
CREATE TABLE u (a int DEFAULT f(), b int GENERATED ALWAYS AS (f()) STORED, c int CHECK (c > f()));
CREATE VIEW grouped AS SELECT id, a FROM t GROUP BY id;
CREATE VIEW keyed AS SELECT id, max(a) FROM t GROUP BY id;
CREATE VIEW sorted AS SELECT 1 AS one FROM t ORDER BY b;
CREATE VIEW counted AS SELECT count(*) FROM t;
CREATE MATERIALIZED VIEW m AS SELECT * FROM sorted;
DROP FUNCTION f CASCADE;
ALTER TABLE t DROP b CASCADE;
DROP TABLE t CASCADE;

-- # extensions
CREATE SCHEMA ext;
CREATE EXTENSION IF NOT EXISTS citext WITH SCHEMA ext CASCADE;
CREATE EXTENSION hstore;
CREATE EXTENSION "uuid-ossp";
CREATE EXTENSION pg_trgm;
CREATE TABLE t (id uuid DEFAULT uuid_generate_v4(), a ext.citext, h hstore, s text);
CREATE INDEX ON t USING gist (s gist_trgm_ops (siglen = 32));
CREATE VIEW v AS SELECT h -> 'a' AS one, akeys(h), s <-> 'a' AS far, similarity(s, 'a'), lower(a), a || 'x' AS longer, h['a'] FROM t;
ALTER EXTENSION citext SET SCHEMA public;
CREATE VIEW w AS SELECT max(a), coalesce(min(a), 'x'), min(a) = 'x' AS same FROM t;
DROP EXTENSION hstore, "uuid-ossp" CASCADE;

-- # an index goes with the extension of its operator class
CREATE EXTENSION pg_trgm;
CREATE EXTENSION btree_gist;
CREATE EXTENSION bloom;
CREATE TABLE t (room int, during int4range, s text, code varchar(9), EXCLUDE USING gist (room WITH =, during WITH &&));
CREATE INDEX named ON t USING gin (s COLLATE "C" public.gin_trgm_ops);
CREATE INDEX computed ON t USING gin (lower(s) gin_trgm_ops);
CREATE INDEX by_code ON t USING GIST (code);
CREATE INDEX by_method ON t USING bloom (room);
CREATE INDEX own ON t USING gist (during);
CREATE INDEX plain ON t (s text_pattern_ops DESC, room);
DROP /*!*/ EXTENSION pg_trgm;
DROP EXTENSION pg_trgm CASCADE;
DROP /*!*/ EXTENSION btree_gist;
DROP EXTENSION btree_gist, bloom CASCADE;
CREATE INDEX named ON t (s);

-- # a constraint trigger has two names
CREATE TABLE t (a int);
CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE CONSTRAINT TRIGGER c AFTER INSERT ON t FOR EACH ROW EXECUTE FUNCTION touch();
ALTER TABLE t RENAME CONSTRAINT c TO d;
ALTER TABLE /*!*/ t RENAME CONSTRAINT c TO e;
ALTER TRIGGER c ON t RENAME TO f;
ALTER TABLE t RENAME CONSTRAINT d TO e;
COMMENT ON CONSTRAINT e ON t IS 'x';

-- # statements that change no types
CREATE TABLE t (a int, b int);
CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
CREATE CONSTRAINT TRIGGER c AFTER INSERT ON t FOR EACH ROW EXECUTE FUNCTION touch();
CREATE OR REPLACE TRIGGER d BEFORE UPDATE OF a ON t FOR EACH ROW WHEN (OLD.* IS DISTINCT FROM NEW.*) EXECUTE PROCEDURE touch();
DROP TRIGGER d ON t CASCADE;
CREATE POLICY p ON t USING (a > 0);
CREATE STATISTICS s ON a, b FROM t;
CREATE COLLATION plain FROM "C";
CREATE TEXT SEARCH CONFIGURATION mine (COPY = english);
ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT SELECT ON TABLES TO PUBLIC;
GRANT CREATE ON SCHEMA public TO PUBLIC;
COMMENT ON TABLE t IS $$a; b$$;
COMMENT ON CONSTRAINT c ON t IS 'x';
COMMENT ON FUNCTION touch IS NULL;
INSERT INTO t VALUES (1, 2) ON CONFLICT DO NOTHING;
WITH x AS (SELECT 1 AS a) INSERT INTO t SELECT a FROM x;
MERGE INTO t USING (SELECT 1 AS a) s ON s.a = t.a WHEN MATCHED THEN DELETE;
SET TIME ZONE 'UTC';
SET CONSTRAINTS ALL DEFERRED;
/* a /* nested */ comment */ VACUUM t;
CREATE RULE r AS ON DELETE TO t DO INSTEAD (NOTIFY a; NOTIFY b);

-- # replacing an enum, as migration tools do
CREATE TYPE "Role" AS ENUM ('a', 'b');
CREATE TABLE t (role "Role" NOT NULL DEFAULT 'a', roles "Role"[] DEFAULT ARRAY[]::"Role"[]);
CREATE TYPE "Role_new" AS ENUM ('a');
ALTER TABLE t ALTER role DROP DEFAULT, ALTER roles DROP DEFAULT;
ALTER TABLE t ALTER role TYPE "Role_new" USING (role::text::"Role_new"), ALTER roles TYPE "Role_new"[] USING roles::text[]::"Role_new"[];
ALTER TYPE "Role" RENAME TO "Role_old";
ALTER TYPE "Role_new" RENAME TO "Role";
DROP TYPE "Role_old";
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
CREATE TABLE u (a positive DEFAULT 1, b int, c int, CONSTRAINT k UNIQUE (b));
ALTER TABLE u ALTER a TYPE bigint, DROP CONSTRAINT k, ADD CONSTRAINT k UNIQUE (c), DROP b, ADD b text;
DROP DOMAIN positive;
CREATE CAST (text AS "Role") WITH INOUT AS IMPLICIT;
DROP CAST (text AS "Role");
DROP AGGREGATE IF EXISTS missing(int);
DROP FUNCTION IF EXISTS missing(no_such_type), other.missing;
DROP TRIGGER IF EXISTS missing ON nowhere;
DROP TABLE IF EXISTS other.missing, u RESTRICT;
COMMENT ON EXTENSION plpgsql IS NULL;
CREATE EXTENSION IF NOT EXISTS plpgsql WITH SCHEMA pg_catalog;

-- # volatility
CREATE FUNCTION f(a int) RETURNS int LANGUAGE sql AS 'SELECT 1';
CREATE FUNCTION f(a text) RETURNS int STABLE LANGUAGE sql AS 'SELECT 1';
CREATE FUNCTION g() RETURNS int LANGUAGE sql SET search_path = public, stable AS 'SELECT 1';
ALTER FUNCTION f(int) STRICT IMMUTABLE;
ALTER FUNCTION f(text) VOLATILE;
CREATE OR REPLACE FUNCTION f(a int) RETURNS int RETURN 1;
