-- # bodies without DELIMITER
CREATE TABLE t (a INT, end INT);
CREATE FUNCTION twice(n INT UNSIGNED) RETURNS DECIMAL(9, 2) DETERMINISTIC COMMENT 'x' RETURN IF(n > 1, n * 2, 0);
CREATE DEFINER = CURRENT_USER PROCEDURE walk(IN a VARCHAR(9) CHARSET ascii, OUT b BIGINT, INOUT c ENUM('x', 'y')) READS SQL DATA
outer_block: BEGIN
  DECLARE CONTINUE HANDLER FOR NOT FOUND BEGIN END;
  IF (a = 'x') THEN SET b = CASE WHEN a THEN IF(1, 2, 3) ELSE CASE 1 WHEN 1 THEN 2 END END;
    ELSEIF EXISTS (SELECT end FROM t) THEN SET b = 1; END IF;
  l: LOOP LEAVE l; END LOOP l;
  REPEAT SET b = length(REPEAT('a', 2)); UNTIL b > 0 END REPEAT;
  WHILE b < 0 DO CASE b WHEN 1 THEN SET b = 2; ELSE BEGIN DROP TABLE IF EXISTS none; END; END CASE; END WHILE;
END outer_block;
CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW IF NEW.a < 0 THEN SET NEW.end = 0; END IF;
CREATE EVENT IF NOT EXISTS e ON SCHEDULE EVERY 1 DAY DO BEGIN DELETE FROM t; END;
CREATE VIEW v AS SELECT twice(a) AS doubled FROM t;
CREATE OR REPLACE FUNCTION twice() RETURNS TEXT RETURN 'a;b';
CREATE /*!*/ FUNCTION TWICE() RETURNS INT RETURN 1;
CREATE OR REPLACE VIEW v AS SELECT twice() AS doubled;
DROP PROCEDURE Walk;
DROP /*!*/ PROCEDURE twice;

-- # DDL under conditions
CREATE TABLE t (a INT);
CREATE PROCEDURE upgrade() BEGIN
  IF NOT EXISTS (SELECT 1 FROM information_schema.columns WHERE table_schema = database() AND column_name = 'b') THEN
    ALTER TABLE t ADD b TEXT;
    CREATE TABLE u (a INT);
  END IF;
END;
CALL upgrade();
CALL upgrade;
SET @change = (SELECT IF((SELECT count(*) FROM t) > 0, 'SELECT 1', 'ALTER TABLE t ADD c ENUM(''x'') NOT NULL;')), @other = 1;
PREPARE s FROM @change;
EXECUTE s;
DEALLOCATE PREPARE s;
CREATE PROCEDURE scratch(n INT) BEGIN
  CREATE TEMPORARY TABLE w SELECT n AS a; ALTER TABLE w ADD b INT; DROP TABLE w; ALTER TABLE u ADD x INT;
END;
CALL scratch(1);
EXECUTE IMMEDIATE 'ALTER TABLE t DROP a';
BEGIN NOT ATOMIC ALTER TABLE u ADD z INT; END;
SET STATEMENT max_statement_time = 9 FOR ALTER TABLE u ADD y INT;

-- # guards as people write them
CREATE TABLE t (id INT PRIMARY KEY, a INT, j JSON, s VARCHAR(9) CHARSET latin1, n INT NOT NULL DEFAULT 3);
SET @dbname = DATABASE(), @tablename = "t", @columnname = "b";
SET @s = (SELECT IF(
  (SELECT COUNT(*) FROM INFORMATION_SCHEMA.COLUMNS WHERE (table_name = @tablename) AND (table_schema = @dbname) AND (column_name = @columnname)) > 0,
  "SELECT 1", CONCAT("ALTER TABLE ", @tablename, " ADD ", @columnname, " INT(11);")));
PREPARE addIfMissing FROM @s;
EXECUTE addIfMissing;
IF NOT EXISTS((SELECT NULL FROM information_schema.COLUMNS WHERE TABLE_SCHEMA LIKE DATABASE() AND COLUMN_NAME = 'a' COLLATE utf8mb4_general_ci
    AND COLUMN_TYPE LIKE 'int%')) THEN ALTER TABLE t MODIFY a TEXT; END IF;
IF (SELECT concat(character_set_name, '') FROM information_schema.columns WHERE table_schema = database() AND column_name = 's') <> 'latin1'
  OR (SELECT column_default FROM information_schema.columns WHERE table_schema = database() AND column_name = 'n') != 3
  OR (SELECT column_key FROM information_schema.columns WHERE table_schema = database() AND column_name = 'id') = ''
  OR (SELECT data_type FROM information_schema.columns WHERE table_schema = database() AND column_name = 'j') = 'text'
  OR (SELECT engine FROM information_schema.tables WHERE table_schema = database() AND table_name = 't') = 'MyISAM'
  OR EXISTS (SELECT 1 FROM information_schema.routines WHERE routine_schema = database() AND routine_name = 'gone')
THEN ALTER TABLE t DROP s; END IF;
CREATE PROCEDURE shadowed(table_name TEXT, column_name TEXT) BEGIN
  IF NOT EXISTS (SELECT 1 FROM information_schema.columns c WHERE table_schema = database() AND TABLE_NAME = table_name AND COLUMN_NAME = column_name)
  THEN ALTER TABLE t ADD never INT; END IF;
END;
CALL shadowed('t', 'never');
CREATE PROCEDURE widen() BEGIN
  DECLARE done BOOL DEFAULT FALSE;
  DECLARE name VARCHAR(64);
  DECLARE no_more CONDITION FOR SQLSTATE '02000';
  DECLARE found CURSOR FOR SELECT column_name FROM information_schema.columns WHERE table_schema = database() AND data_type = 'int';
  DECLARE CONTINUE HANDLER FOR no_more SET done := TRUE;
  OPEN found;
  each_one: LOOP
    FETCH NEXT FROM found INTO name;
    IF done THEN LEAVE each_one; ELSEIF name IN ('id', 'N') THEN ITERATE each_one; END IF;
    EXECUTE IMMEDIATE CONCAT('ALTER TABLE t MODIFY `', name, '` BIGINT COMMENT ', QUOTE(name));
  END LOOP each_one;
  CLOSE found;
END;
CALL widen;

-- # whether a routine may write
CREATE FUNCTION f() RETURNS int NO SQL RETURN 1;
CREATE FUNCTION g() RETURNS int DETERMINISTIC RETURN 1;
ALTER FUNCTION f MODIFIES SQL DATA;
ALTER FUNCTION g COMMENT '' READS SQL DATA;
