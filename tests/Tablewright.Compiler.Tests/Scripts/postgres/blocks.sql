-- # guards that ask the catalog
CREATE TABLE t (id int PRIMARY KEY, old text);
DO $$ BEGIN
  IF EXISTS (SELECT 1 FROM information_schema.columns WHERE table_name = 't' AND column_name = 'old') THEN
    ALTER TABLE t RENAME old TO new;
  ELSE
    ALTER TABLE t ADD wrong int;
  END IF;
  IF NOT EXISTS (SELECT FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace WHERE typname = 'e' AND nspname = current_schema()) THEN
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
