-- # guards that ask the catalog
CREATE TABLE t (id int PRIMARY KEY, old text);
DO $$ BEGIN
  IF EXISTS (SELECT 1 FROM information_schema.columns WHERE table_name = 't' AND column_name = 'old') THEN
    ALTER TABLE t RENAME old TO new;
  ELSE
    ALTER TABLE t ADD wrong int;
  END IF;
  IF NOT EXISTS (SELECT FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace WHERE typname = 'e'
    AND nspname = current_schema()) THEN
    CREATE TYPE e AS ENUM ('a');
  END IF;
  IF to_regclass('public.u') IS NOT NULL THEN DROP TABLE t; END IF;
  IF (SELECT data_type FROM information_schema.columns WHERE table_name = 't' AND column_name = 'id') = 'integer' THEN
    ALTER TABLE t ALTER id TYPE bigint;
  ELSIF true THEN
    DROP TABLE t;
  END IF;
  IF EXISTS (SELECT FROM pg_constraint WHERE conrelid = 't'::regclass AND contype = 'u') THEN ALTER TABLE t ADD wrong int; END IF;
  PERFORM FROM pg_attribute WHERE attrelid = 't'::regclass AND attname = 'gone' AND NOT attisdropped;
  IF FOUND THEN ALTER TABLE t ADD wrong int; END IF;
  IF EXISTS (SELECT FROM information_schema.tables JOIN information_schema.columns USING (table_schema, table_name)
             WHERE table_name = 't' AND column_name = 'absent') THEN
    ALTER TABLE t ADD wrong int;
  END IF;
  IF EXISTS (SELECT FROM information_schema.constraint_column_usage WHERE table_name = 't' AND column_name = 'new') THEN
    ALTER TABLE t ADD wrong2 int;
  END IF;
  IF current_setting('server_version_num')::int >= 100000 THEN
    CREATE TABLE modern (id int GENERATED ALWAYS AS IDENTITY);
  ELSE
    CREATE TABLE modern (id serial);
  END IF;
END $$;

-- # handlers
CREATE TYPE e AS ENUM ('a');
DO $$ BEGIN CREATE TYPE e AS ENUM ('b'); EXCEPTION WHEN duplicate_object THEN NULL; END $$;
DO 'BEGIN CREATE TABLE t (a int); END' LANGUAGE plpgsql;
DO LANGUAGE plpgsql $$ BEGIN
  BEGIN
    ALTER TABLE t ADD undone int;
    ALTER TABLE t ADD a int;
  EXCEPTION WHEN undefined_table OR SQLSTATE '42701' THEN
    ALTER TABLE t ADD handled int;
  END;
  BEGIN
    ALTER TABLE t ADD raised int;
    RAISE EXCEPTION 'no';
  EXCEPTION WHEN OTHERS THEN
    RAISE NOTICE 'skipped: %', SQLERRM;
  END;
  ALTER TABLE t ADD last int;
END $$;
DO /*!*/ $$ BEGIN CREATE TABLE t (a int); EXCEPTION WHEN duplicate_column THEN NULL; END $$;

-- # guards on rows
CREATE TABLE history (id text);
DO $EF$ BEGIN
  IF NOT EXISTS (SELECT 1 FROM history WHERE id = 'one') THEN CREATE TABLE t (a int); END IF;
END $EF$;
DO $EF$ BEGIN
  IF NOT EXISTS (SELECT 1 FROM history WHERE id = 'two') THEN ALTER TABLE t ADD b int; INSERT INTO history VALUES ('two'); END IF;
  IF EXISTS (SELECT FROM t WHERE a IS NULL) THEN RAISE EXCEPTION 'nulls'; END IF;
  ALTER TABLE t ALTER a SET NOT NULL;
END $EF$;

-- # dynamic SQL
DO $$ DECLARE name text; r record; prefix CONSTANT text := 'log_'; BEGIN
  EXECUTE 'CREATE TABLE a (x int)';
  FOREACH name IN ARRAY ARRAY['b', 'Odd Name'] LOOP
    EXECUTE format('CREATE TABLE %I (x int DEFAULT %L UNIQUE)', name, 1);
  END LOOP;
  <<months>> FOR i IN 1..5 LOOP
    CONTINUE WHEN i = 2;
    EXIT months WHEN i > 3;
    EXECUTE 'CREATE TABLE ' || quote_ident(prefix || i) || ' (x int)';
  END LOOP months;
  FOR r IN SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename LIKE 'log\_%' LOOP
    EXECUTE format('ALTER TABLE %1$I ADD %1$s_at date', r.tablename);
  END LOOP;
  FOR i IN 1..5 BY 2 LOOP EXECUTE format('ALTER TABLE a ADD c%s int', lpad(i::text, 2, '0')); END LOOP;
  FOREACH name IN ARRAY '{p,q}'::text[] LOOP EXECUTE format('ALTER TABLE a ADD %I int', name); END LOOP;
  SELECT conname INTO name FROM pg_constraint WHERE conrelid = 'b'::regclass AND contype = 'u';
  EXECUTE 'ALTER TABLE b DROP CONSTRAINT ' || name;
  EXECUTE format('GRANT ALL ON a TO %I', current_user);
END $$;

-- # routines that change the schema
CREATE TABLE t (a int);
CREATE FUNCTION stamp(target regclass, name text DEFAULT 'at') RETURNS void LANGUAGE plpgsql AS $$ BEGIN
  EXECUTE format('ALTER TABLE %s ADD %I timestamptz', target, name);
END $$;
SELECT stamp('t');
SELECT * FROM stamp(name => 'seen', target => 't');
CREATE PROCEDURE more() LANGUAGE sql AS 'CREATE TABLE u (a int)';
CALL more();
DO $$ BEGIN PERFORM stamp('u', 'x'); RETURN; DROP TABLE u; END $$;
SELECT stamp(name::regclass, 'both_of') FROM (VALUES ('t'), ('u')) v (name);

-- # variables in the queries that make tables
CREATE TABLE t (id int, name text);
DO $$ DECLARE cutoff bigint := 5; r record; BEGIN
  CREATE TEMP TABLE work AS SELECT id FROM t WHERE id > cutoff;
  CREATE TABLE kept AS SELECT id FROM t WHERE id > cutoff;
  FOR r IN SELECT 1 AS id LOOP
    CREATE TEMP TABLE each_one AS SELECT t.*, r.id AS other FROM t WHERE t.id = r.id;
    DROP TABLE each_one;
  END LOOP;
  DROP TABLE work;
END $$;

-- # the rest of the language is passed over
CREATE TABLE t (id int, name text);
CREATE PROCEDURE nothing(INOUT a int) LANGUAGE plpgsql AS 'BEGIN END';
DO $$
#variable_conflict use_column
<<outer_block>>
DECLARE
  rows_of NO SCROLL CURSOR (low int) FOR SELECT * FROM t WHERE id = low;
  loose refcursor; one t%ROWTYPE; n t.id%TYPE DEFAULT 0; comment text COLLATE "C" NOT NULL = ''; list int[] := '{1}'; same ALIAS FOR n;
BEGIN
  OPEN rows_of(low := 1); FETCH NEXT FROM rows_of INTO one; MOVE rows_of; CLOSE rows_of;
  OPEN loose FOR EXECUTE 'SELECT $1' USING n;
  FOR r IN rows_of(2) LOOP NULL; END LOOP;
  FOR one IN EXECUTE 'TABLE t' LOOP EXIT; END LOOP;
  FOR one IN UPDATE t SET id = 1 RETURNING * LOOP CONTINUE; END LOOP;
  FOR i IN REVERSE 3..1 LOOP list[i] := i; END LOOP;
  FOREACH list SLICE 1 IN ARRAY ARRAY[[1]] LOOP one.id = 1; END LOOP;
  comment := CASE WHEN n > 0 THEN 'a' ELSE 'b' END;
  outer_block.n := n + 1;
  INSERT INTO t VALUES (1) RETURNING id INTO STRICT n;
  GET DIAGNOSTICS n = ROW_COUNT;
  WITH x AS (DELETE FROM t RETURNING id) SELECT count(*) INTO n FROM x;
  SELECT INTO n, comment 1, 'a';
  EXECUTE 'SELECT count(*) FROM t WHERE id = $1' INTO n USING 1;
  EXECUTE format('UPDATE t SET name = %L', now());
  CASE n WHEN 0, 1 THEN NULL; ELSE RAISE WARNING USING MESSAGE = 'x'; END CASE;
  WHILE n < 3 LOOP n = n + 1; END LOOP;
  LOOP UPDATE t SET id = 2 WHERE id = 1; EXIT WHEN NOT FOUND; END LOOP;
  ASSERT n > 0, 'positive';
  CALL nothing(n);
  LOCK TABLE t; ANALYZE t; SET LOCAL lock_timeout = '1s'; NOTIFY done;
  IF (CASE WHEN n > 0 THEN true END) THEN END IF;
  DECLARE state text; BEGIN PERFORM 1 / 0; EXCEPTION WHEN division_by_zero THEN GET STACKED DIAGNOSTICS state := RETURNED_SQLSTATE; END;
  ALTER TABLE t ADD reached int;
END outer_block $$;

-- # more questions to the catalog
CREATE TYPE e AS ENUM ('a');
CREATE TABLE t (id int PRIMARY KEY, kind e, note varchar(9), parent int REFERENCES t, UNIQUE (note));
DO $$ DECLARE r record; found_name text; BEGIN
  IF NOT EXISTS (SELECT FROM pg_enum WHERE enumlabel = 'a' AND enumtypid = (SELECT oid FROM pg_type WHERE typname = 'e')) THEN
    DROP TABLE t;
  END IF;
  IF EXISTS (SELECT FROM pg_attribute WHERE attrelid = 't'::regclass AND format_type(atttypid, atttypmod) = 'text')
    THEN DROP TABLE t; END IF;
  IF EXISTS (SELECT FROM information_schema.columns WHERE table_catalog = current_database() AND column_name = 'gone') THEN
    DROP TABLE t;
  END IF;
  IF EXISTS (SELECT FROM pg_class c WHERE relname = 'gone' AND pg_table_is_visible(c.oid)) THEN DROP TABLE t; END IF;
  IF EXISTS (SELECT FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid WHERE i.indrelid = 't'::regclass AND relname = 'gone') THEN
    DROP TABLE t;
  END IF;
  IF EXISTS (SELECT FROM information_schema.referential_constraints WHERE constraint_name = 'gone') THEN DROP TABLE t; END IF;
  IF to_regproc('gone') IS NOT NULL OR to_regprocedure('gone(int)') IS NOT NULL THEN DROP TABLE t; END IF;
  IF EXISTS (SELECT FROM pg_tables WHERE tablename = 'x' UNION SELECT FROM pg_views WHERE viewname = 'x') THEN DROP TABLE t; END IF;
  IF (SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = 't'::regclass AND attname = 'kind') <> 'e' THEN
    DROP TABLE t;
  END IF;
  FOR r IN SELECT table_name, column_name FROM information_schema.columns
           WHERE table_catalog = current_database() AND table_schema = 'public' AND data_type = 'character varying' LOOP
    EXECUTE format('ALTER TABLE %I ALTER %I TYPE text', r.table_name, r.column_name);
  END LOOP;
  SELECT c.conname INTO found_name FROM pg_constraint c JOIN pg_attribute a ON a.attrelid = c.conrelid AND a.attnum = ANY (c.conkey)
  WHERE c.conrelid = 't'::regclass AND c.contype = 'f' AND a.attname = 'parent';
  EXECUTE format('ALTER TABLE t DROP CONSTRAINT %I', found_name);
END $$;

-- # unions with and without repeats
DO $$ DECLARE n int := 0; r record; BEGIN
  FOR r IN SELECT 'a' AS name UNION SELECT 'a' UNION ALL SELECT 'a' LOOP
    n := n + 1;
    EXECUTE format('CREATE TABLE %I (x int)', r.name || n);
  END LOOP;
END $$;
