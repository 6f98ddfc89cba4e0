namespace Tablewright.Compiler.Tests.Randomized;

/// <summary>The DDL that random histories are made of, as rules for <see cref="Grammar"/>.</summary>
internal static class HistoryGrammars
{
    // {table} picks a table and {column} a column of it; {other} and {its} do the same for a second one.
    public const string Postgres = """
        first: CREATE TABLE t{digit} (a int PRIMARY KEY, b int {option}, c text)
        statement: {create} | {create} | {alter} | {alter} | {alter} | {alter} | {view} | {types} | {drop} | {family} | {family} | {family}
          | {detail} | {detail} | {detail} | ALTER TABLE {table} {rename}
        create: CREATE TABLE {new} (a {type} {option}, b {type} {option}, {name} {type} {option} {option})
          | CREATE TABLE {new} (a int PRIMARY KEY, b int {option}, c {type} {option}, UNIQUE (b, a), CHECK (a > 0))
          | CREATE TABLE {new} (LIKE {other} INCLUDING {part} INCLUDING {part}, {name} {type})
          | CREATE TABLE {new} AS SELECT * FROM {other}
          | CREATE {unique} INDEX ON {table} ({column}) | CREATE UNIQUE INDEX {word} ON {table} ({column}, {column})
          | CREATE SCHEMA {schema} | CREATE SEQUENCE {new} | COMMENT ON TABLE {table} IS 'about'
        family: CREATE TABLE {new} ({name} {type} {option}) INHERITS ({other}) | CREATE TABLE {new} () INHERITS ({table}, {other})
          | CREATE TABLE {new} (a int {option}, b {type} {option}) PARTITION BY LIST (a)
          | CREATE TABLE {new} PARTITION OF {other} FOR VALUES IN ({digit}) | ALTER TABLE {table} ATTACH PARTITION {other} DEFAULT
          | ALTER TABLE {table} DETACH PARTITION {other} | ALTER TABLE {table} INHERIT {other} | ALTER TABLE {table} NO INHERIT {other}
        alter: ALTER TABLE {table} {action} | ALTER TABLE {table} {action}, {action} | ALTER TABLE ONLY {table} {action}
          | ALTER TABLE {table} {rename}
        rename: RENAME TO {word} | RENAME {column} TO {name} | SET SCHEMA {schema} | RENAME CONSTRAINT {constraint} TO {word}
        action: ADD {name} {type} {option} | ADD IF NOT EXISTS {name} {type} {option} | DROP {column} {cascade}
          | ALTER {column} TYPE {plain} USING NULL | ALTER {column} SET NOT NULL | ALTER {column} {loosen}
          | ALTER {column} SET DEFAULT '1' | ALTER {column} DROP DEFAULT | ALTER {column} ADD GENERATED ALWAYS AS IDENTITY
          | ALTER {column} DROP IDENTITY | ALTER {column} DROP EXPRESSION | ADD PRIMARY KEY ({column}) | ADD UNIQUE ({column}, {column})
          | ADD CONSTRAINT {word} UNIQUE ({column}) | ADD CHECK ({column} IS NOT NULL) | ADD FOREIGN KEY ({column}) REFERENCES {other}
          | ADD FOREIGN KEY ({column}) REFERENCES {other} ({its}) | DROP CONSTRAINT {constraint} {cascade}
        view: CREATE {materialized} VIEW {new} AS SELECT * FROM {other}
          | CREATE VIEW {new} AS SELECT count(*) FROM {table} GROUP BY {column}
          | CREATE OR REPLACE VIEW {new} AS SELECT t.* FROM {table} t LEFT JOIN {other} o ON t.{column} = o.{its}
          | CREATE VIEW {new} AS WITH w AS (SELECT * FROM {table}) SELECT {column} FROM w UNION ALL SELECT {its} FROM {other}
          | CREATE VIEW {new} AS SELECT * FROM {table} t JOIN {other} o USING (a) | CREATE VIEW {new} AS TABLE {table}
          | CREATE VIEW {new} AS SELECT {column} FROM {table} NATURAL JOIN (SELECT {its} FROM {other}) o WHERE {test} ORDER BY {column}
        detail: CREATE {unique} INDEX ON {table} ({element}, {element}) {where}
          | CREATE INDEX {word} ON {table} ({element}) INCLUDE ({column})
          | CREATE OR REPLACE FUNCTION {function}() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'
          | CREATE TRIGGER {label} AFTER UPDATE OF {column} ON {table} FOR EACH ROW WHEN (new.{column} IS NULL) {call}
          | CREATE OR REPLACE TRIGGER {label} BEFORE INSERT OR DELETE ON {table} EXECUTE PROCEDURE {function}()
          | DROP TRIGGER {label} ON {table} | ALTER TRIGGER {label} ON {table} RENAME TO {label}
          | ALTER TABLE {table} DISABLE TRIGGER {label}
          | ALTER FUNCTION {function} RENAME TO {function} | ALTER FUNCTION {function} SET SCHEMA {schema}
          | DROP FUNCTION {function} CASCADE
          | CREATE POLICY {label} ON {table} FOR UPDATE USING ({test}) WITH CHECK ({test}) | DROP POLICY {label} ON {table}
          | CREATE POLICY {label} ON {table} AS RESTRICTIVE USING (EXISTS (SELECT {its} FROM {other} o WHERE o.{its} IS NULL))
          | ALTER POLICY {label} ON {table} USING ({test}) | ALTER TABLE {table} ENABLE ROW LEVEL SECURITY
          | ALTER TABLE {table} ADD CONSTRAINT {word} CHECK ({test}) {valid} | ALTER TABLE {table} VALIDATE CONSTRAINT {constraint}
          | ALTER TABLE {table} ADD FOREIGN KEY ({column}) REFERENCES {other} ON DELETE {reaction} ON UPDATE {reaction} {valid}
          | ALTER TABLE {table} ALTER CONSTRAINT {constraint} DEFERRABLE | ALTER INDEX {index} RENAME TO {word}
          | ALTER TABLE {table} ALTER {column} SET DEFAULT nextval('{sequence}') | ALTER SEQUENCE {sequence} RENAME TO {word}
          | ALTER SEQUENCE {sequence} INCREMENT {digit} | ALTER TYPE {custom} RENAME VALUE '{digit}' TO '{digit}'
        element: {column} | {column} DESC | ({column} IS NULL)
        test: {column} IS NOT NULL | {column} = '1' | {column} IN ('1') OR {column} IS NULL
        where:  | WHERE {test}
        valid:  | NOT VALID
        reaction: CASCADE | SET NULL | RESTRICT | NO ACTION
        call: EXECUTE FUNCTION {function}()
        function: f | g
        label: x | y
        types: CREATE TYPE {custom} AS ENUM ('1') | CREATE DOMAIN {custom} AS {plain} | CREATE TYPE {custom} AS (a {plain})
          | ALTER TYPE {custom} ADD VALUE '{digit}' BEFORE '1' | ALTER TYPE {custom} RENAME TO {custom}
          | ALTER TYPE {custom} SET SCHEMA {schema}
        drop: DROP TABLE {other} {cascade} | DROP {materialized} VIEW {other} {cascade} | DROP TYPE {custom} {cascade}
          | DROP INDEX {index} {cascade} | DROP SEQUENCE {sequence} {cascade} | DROP SCHEMA s CASCADE
        option:  |  |  | NOT NULL | UNIQUE | PRIMARY KEY | DEFAULT '1' | DEFAULT NULL | REFERENCES {other} | CHECK (a IS NOT NULL)
          | GENERATED BY DEFAULT AS IDENTITY | GENERATED ALWAYS AS (a + 1) STORED
        type: int | int | serial | {plain} | {plain}
        plain: int | bigint | text | varchar({digit}) | numeric({digit}) | {custom} | {custom}[]
        custom: mood | "Kind"
        new: {word} | {word} | {schema}.{word}
        word: t{digit} | t{digit} | t1_a | t1_pkey | "T {digit}" | a_name_so_long_that_every_name_made_from_it_must_be_cut_short_{digit}
        name: a | b | c | d | a_b | "Å column with a name so long that names made from it are cut"
        schema: public | s
        part: ALL | DEFAULTS | CONSTRAINTS | INDEXES | IDENTITY | GENERATED
        digit: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9
        cascade: RESTRICT | CASCADE
        unique:  | UNIQUE
        materialized:  |  | MATERIALIZED
        """;

    public const string Sqlite = """
        first: CREATE TABLE t{digit} (a {type} PRIMARY KEY, b {type} {option})
        statement: CREATE TABLE {word} (a {type} {option}, b {type} {option}, {name} {type} {option}) {suffix}
          | CREATE TABLE {word} (a {type}, b {type} {option}, PRIMARY KEY ({name}), FOREIGN KEY (b) REFERENCES {other} ({its}))
          | CREATE TABLE {word} AS SELECT *, 1 FROM {other} | ALTER TABLE {table} RENAME TO {word}
          | ALTER TABLE {table} RENAME {column} TO {name} | ALTER TABLE {table} ADD {name} {type} {option}
          | ALTER TABLE {table} DROP {column}
          | CREATE UNIQUE INDEX i{digit} ON {table} ({column}) | DROP INDEX i{digit} | DROP VIEW {other}
          | CREATE VIEW {word} AS SELECT * FROM {other} | CREATE VIEW {word} AS SELECT t.*, o.{its} FROM {table} t, {other} o
          | CREATE VIEW {word} AS SELECT {column}, length({column}) FROM {table} | {detail} | {detail} | {detail}
        detail: CREATE INDEX i{digit} ON {table} ({column} DESC, abs({column})) WHERE {column} > 0 | DROP TRIGGER x{digit}
          | CREATE TRIGGER x{digit} AFTER UPDATE OF {column} ON {table} WHEN new.{column} > 0 BEGIN {write}; {write}; END
          | ALTER TABLE {table} ADD {name} CHECK ({column} <> 0) | ALTER TABLE {table} ADD {name} AS ({column} + 1) | DROP TABLE {other}
          | CREATE TABLE {word} (a COLLATE NOCASE, b REFERENCES {other} ON DELETE {reaction} ON UPDATE {reaction}, CHECK (a <> b))
        write: INSERT INTO {other} ({its}) VALUES (old.{column}) | UPDATE {other} SET {its} = {its} + 1 WHERE {its} = new.{column}
          | DELETE FROM {other} WHERE {its} IN (SELECT {column} FROM {table}) | SELECT RAISE(ABORT, 'no') WHERE new.{column} IS NULL
        reaction: CASCADE | SET NULL | RESTRICT
        option:  |  | NOT NULL DEFAULT 1 | UNIQUE | PRIMARY KEY | PRIMARY KEY DESC | DEFAULT NULL | REFERENCES {other} | AS (1)
        type:  | INTEGER | int | TEXT | varchar(9) | DOUBLE PRECISION | datetime
        suffix:  |  | WITHOUT ROWID | STRICT
        word: t{digit} | T{digit} | [t {digit}]
        name: a | b | A | c | d | "e f"
        digit: 1 | 2 | 3 | 4 | 5 | 6
        """;

    public const string MySql = """
        first: CREATE TABLE t{digit} (a int PRIMARY KEY, b {type} {option})
        statement: CREATE TABLE t{digit} (a {type} {option}, b {type} {option}, {name} {type} {option}, {key})
          | CREATE TABLE t{digit} LIKE {other} | CREATE TABLE t{digit} AS SELECT * FROM {table} | RENAME TABLE {table} TO t{digit}
          | ALTER TABLE {table} {action} | ALTER TABLE {table} {action} | ALTER TABLE {table} {action}, {action} | DROP TABLE {other}
          | ALTER TABLE {table} {detail} | ALTER TABLE {table} {detail} | {view} | {trigger} | CREATE TABLE t{digit} AS {copy}
        copy: SELECT * FROM {other} | SELECT * FROM {table} t {join} JOIN (SELECT {its} FROM {other} {limit}) o USING ({its})
          | SELECT {column} FROM (SELECT * FROM {table} {limit}) t WHERE {column} IS NOT NULL
          | SELECT a, t.{column} AS x, o.{its} AS y FROM {table} t {join} JOIN {other} o USING (a)
        join:  | LEFT | RIGHT
        limit:  | LIMIT 9
        detail: ADD CHECK ({column} <> 0) | ADD CONSTRAINT x{digit} CHECK ({column} <> {column}) | DROP CONSTRAINT CONSTRAINT_1
          | ADD {name} int CHECK ({name} > 0) | ADD {name} int AS ({column} + 1) | ADD {name} int DEFAULT (1 + 1)
          | ADD FOREIGN KEY ({column}) REFERENCES {other} (a) ON DELETE {reaction} | ADD INDEX ({column} DESC, {column})
          | CONVERT TO CHARACTER SET latin1 | COLLATE utf8mb4_bin | RENAME INDEX {name} TO {name}
        view: CREATE OR REPLACE VIEW v{digit} AS SELECT * FROM {other} | DROP VIEW v{digit}
          | CREATE VIEW v{digit} AS SELECT {column}, CAST({column} AS date) FROM {table} WHERE {column} > 0
          | CREATE VIEW v{digit} AS SELECT * FROM {table} t LEFT JOIN (SELECT a FROM {other}) o USING (a)
          | CREATE ALGORITHM = TEMPTABLE VIEW v{digit} AS SELECT * FROM {table} WHERE {column} IS NOT NULL
          | CREATE VIEW v{digit} AS SELECT DISTINCT a FROM {table} t {join} JOIN {other} o USING (a)
        trigger: CREATE TRIGGER x{digit} BEFORE INSERT ON {table} FOR EACH ROW {order} SET @n = 1 | DROP TRIGGER x{digit}
        order:  |  | PRECEDES x{digit} | FOLLOWS x{digit}
        reaction: CASCADE | SET NULL | RESTRICT | NO ACTION
        action: ADD {name} {type} {option} {place} | DROP {column} | MODIFY {column} {type} {option} {place} | ADD {key} | ADD {key}
          | CHANGE {column} {name} {type} {option} {place} | RENAME COLUMN {column} TO {name} | ALTER {column} SET DEFAULT '1'
          | DROP PRIMARY KEY | DROP INDEX {name} | DROP INDEX {name}_2 | DROP FOREIGN KEY t{digit}_ibfk_1 | RENAME TO t{digit}
        key: UNIQUE ({name}) | UNIQUE ({name}, {name}) | KEY ({name}) | PRIMARY KEY ({name}) | FOREIGN KEY ({name}) REFERENCES {other} (a)
        option:  |  |  | NOT NULL | UNIQUE | DEFAULT '1' | DEFAULT NULL | AUTO_INCREMENT UNIQUE | COMMENT 'about'
        type: int | int | int | bigint unsigned | varchar({digit}) | enum('1', '2')
        place:  |  | FIRST | AFTER {name}
        name: a | a | b | b | c | d
        digit: 1 | 2 | 3 | 4 | 5
        """;
}
