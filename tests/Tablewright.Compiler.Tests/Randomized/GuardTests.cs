using Tablewright.Compiler.Tests.Engines;

namespace Tablewright.Compiler.Tests.Randomized;

/// <summary>
/// Tries random guarded migrations on MariaDB. The guards have nothing to do with the changes, nearly all of which would fit, so the
/// catalogs agree only if each guard is decided as the engine decides it. No path has two changes, since a failure undoes only one.
/// </summary>
public sealed class GuardTests
{
    private const int Attempts = 60;

    private const string Start = """
        CREATE TABLE t (a int PRIMARY KEY, b varchar(20), c decimal(8,2) NOT NULL, KEY i1 (b));
        CREATE TABLE u (a int, d text, CONSTRAINT k1 FOREIGN KEY (a) REFERENCES t (a) ON DELETE CASCADE);
        CREATE FUNCTION has_column(tbl text, col text) RETURNS boolean READS SQL DATA RETURN EXISTS (
          SELECT * FROM information_schema.columns WHERE table_schema = database() AND table_name = tbl AND column_name = col);
        CREATE PROCEDURE count_columns(tbl text, OUT n int)
          SELECT count(*) INTO n FROM information_schema.columns WHERE table_schema = database() AND table_name = tbl;
        CREATE PROCEDURE put_column(IN tbl varchar(64), IN column_name varchar(64), IN definition text) BEGIN
          DECLARE verb text DEFAULT 'ADD';
          SELECT 'MODIFY' INTO verb FROM information_schema.columns c
            WHERE c.table_schema = database() AND c.table_name = tbl AND c.column_name = column_name;
          SET @ddl = CONCAT_WS(' ', 'ALTER TABLE', CONCAT('`', database(), '`.', tbl), verb, column_name, definition);
          PREPARE s FROM @ddl; EXECUTE s; DEALLOCATE PREPARE s;
        END
        """;

    private const string Rules = """
        migration: BEGIN NOT ATOMIC {step}; END | {choice}
          | CREATE OR REPLACE PROCEDURE p() BEGIN {step}; END; CALL p(); DROP PROCEDURE p
          | SET @sql = {text}; {run} | SET @sql := (SELECT {text}); {run} | SELECT {text} INTO @sql; {run} | EXECUTE IMMEDIATE {constant}
          | SET @n = (SELECT count(*) {rows}); SET @sql = IF(@n {compared}, {constant}, 'SELECT 1'); {run}
          | SELECT @n := count(*) {rows}; SET @sql = IF(@N, {constant}, {constant}); {run}
          | SELECT IF(count(*) {compared}, {constant}, 'DO 0') {rows} INTO @sql; {run}
          | SET @sql = 'DO 0'; SELECT {constant} INTO @sql FROM DUAL WHERE {guard}; {run}
          | CALL put_column('{table}', '{column}', '{type}')
          | CALL count_columns('{table}', @n); SET @sql = IF(@n % 2 = 0, {constant}, 'DO 0'); {run}
        run: PREPARE s FROM @sql; EXECUTE s; DEALLOCATE PREPARE s
        text: IF({guard}, {constant}, 'SELECT 1') | CASE WHEN {guard} THEN {constant} WHEN {guard} THEN 'DO 0' ELSE {constant} END
          | IFNULL((SELECT CONCAT('ALTER TABLE ', table_name, ' MODIFY ', column_name, ' {type}') {columns} {first}), 'DO 0')
          | COALESCE((SELECT CONCAT('ALTER TABLE t ADD ', GROUP_CONCAT({copy} {ordered} SEPARATOR ', ADD ')) {columns}), 'DO 0')
        copy: CONCAT(column_name, '_{label} int') | column_name, '_{label} ', 'date'
        constant: '{change}' | CONCAT('{change}', '') | REPLACE('{change}', ' b ', ' c ')
        step: {change} | {choice} | BEGIN DECLARE n int; SELECT count(*) INTO n {rows}; IF n {compared} THEN {step}; END IF; END
          | l{label}: BEGIN IF {guard} THEN LEAVE l{same}; END IF; {change}; END
          | BEGIN DECLARE x int DEFAULT 0; DECLARE CONTINUE HANDLER FOR 1054 SET x = 1; {probe}; IF x THEN {change}; END IF; END
          | BEGIN DECLARE EXIT HANDLER FOR SQLEXCEPTION BEGIN END; {probe}; {change}; END
          | BEGIN DECLARE n int DEFAULT 0; WHILE n < (SELECT count(*) {rows}) DO SET n = n + 1; END WHILE; {odd}; END
          | BEGIN DECLARE done, n int DEFAULT FALSE; DECLARE x text; DECLARE q CURSOR FOR SELECT column_name {columns}; {count}; END
          | BEGIN DECLARE n int DEFAULT 0; FOR r IN (SELECT data_type AS d {columns}) DO SET n = n + (r.d = 'int'); END FOR; {odd}; END
        count: DECLARE CONTINUE HANDLER FOR NOT FOUND SET done = TRUE; OPEN q; {fetch}; CLOSE q; {odd}
        fetch: REPEAT FETCH q INTO x; SET n = n + 1; UNTIL done END REPEAT
          | l{label}: LOOP FETCH q INTO x; IF done THEN LEAVE l{same}; END IF; SET n = n + length(x); END LOOP
        odd: IF n MOD 2 = 1 THEN {change}; END IF
        probe: ALTER TABLE t ALTER {column} DROP DEFAULT
        choice: IF {guard} THEN {step}; END IF | IF {guard} THEN {step}; ELSEIF {guard} THEN {step}; ELSE {step}; END IF
          | CASE WHEN {guard} THEN {step}; ELSE BEGIN END; END CASE
          | CASE (SELECT count(*) {rows}) WHEN 0 THEN {step}; WHEN 1 THEN {step}; ELSE DO 0; END CASE
        change: ALTER TABLE {table} ADD IF NOT EXISTS {column} {type} | ALTER TABLE {table} MODIFY IF EXISTS {plain} {type}
          | ALTER TABLE {table} ADD x{label} {type} | ALTER TABLE {table} ADD y{label} {type} FIRST
          | ALTER TABLE {table} ADD UNIQUE IF NOT EXISTS i{n} ({column}) | ALTER TABLE {table} DROP INDEX IF EXISTS i{n}
          | CREATE TABLE IF NOT EXISTS v (a bigint AUTO_INCREMENT PRIMARY KEY, b int) | DROP TABLE IF EXISTS v
        guard: EXISTS (SELECT 1 {rows}) | NOT EXISTS (SELECT * {rows}) | (SELECT count(*) {rows}) {compared} | ({guard} AND {guard})
          | ({guard} OR {guard}) | (SELECT COUNT(1) {rows}) | (SELECT data_type {columns} {first}) != 'int'
          | has_column('{table}', '{column}') | NOT has_column('{table}', '{column}') | (SELECT max(ordinal_position) {columns}) > 2
          | (SELECT count(DISTINCT data_type) {columns}) {compared} | '{column}' IN (SELECT column_name {columns})
        first: {ordered} LIMIT 1
        ordered: ORDER BY column_name | ORDER BY ordinal_position DESC
        compared: = 0 | > 0 | <> 1 | >= 2 | < 1
        rows: {columns} | {columns} | FROM information_schema.tables WHERE {own}
          | FROM INFORMATION_SCHEMA.STATISTICS WHERE {own} AND {index}
          | FROM information_schema.table_constraints WHERE {own} AND constraint_type = '{kind}'
          | FROM information_schema.key_column_usage WHERE {own} AND referenced_table_name IS NOT NULL AND column_name = '{column}'
          | FROM information_schema.referential_constraints WHERE constraint_schema = database() AND delete_rule = 'CASCADE'
          | FROM information_schema.statistics JOIN information_schema.columns USING (table_schema, table_name, column_name) WHERE {own}
        columns: FROM information_schema.columns WHERE {own} AND {fact}
          | FROM `information_schema`.`COLUMNS` WHERE {own} AND {fact} AND {fact}
        own: table_schema = DATABASE() AND table_name = '{table}' | TABLE_NAME = '{table}' AND TABLE_SCHEMA = (SELECT SCHEMA())
        fact: column_name = '{column}' | COLUMN_NAME IN ('A', '{column}') | data_type = 'varchar' | DATA_TYPE <> 'INT' | is_nullable = 'YES'
          | column_type LIKE '%unsigned%' | column_type = 'varchar(20)' | character_maximum_length < 50 | column_name LIKE 'x%'
          | extra LIKE '%auto_increment%' | upper(column_name) = 'B' | data_type = 'decimal' AND numeric_scale = 2
        index: index_name = 'i{n}' | non_unique = 0 | column_name = '{column}' AND seq_in_index = 1 | index_name = 'PRIMARY'
        kind: UNIQUE | FOREIGN KEY | PRIMARY KEY
        table: t | t | u | u | v
        column: {plain} | {plain} | a
        plain: b | c | d | e
        type: int | varchar(20) | varchar(60) NOT NULL | bigint unsigned | decimal(9,2) NOT NULL | datetime
        n: 1 | 2 | 3
        """;

    public static TheoryData<int> Seeds() => [.. Grammar.Seeds(4)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_guards_are_decided_as_MariaDB_decides_them(int seed)
    {
        using var engine = Engine.Open(OnMySql);
        var grammar = new Grammar(Rules, new Random(seed));
        var (labels, accepted) = (0, 0);
        grammar.Hooks["label"] = () => $"{++labels}";
        grammar.Hooks["same"] = () => $"{labels}";
        var compiler = SqlDialect.Find(OnMySql)!;
        List<ParsedFile> files = [compiler.Parse(new("0.sql", Start))];
        engine.Run(Start);
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            var sql = grammar.Expand("migration", depth: -4);
            var rejection = engine.TryRun(sql);
            engine.Run("DROP PROCEDURE IF EXISTS p");
            if (rejection is null)
            {
                accepted++;
                files.Add(compiler.Parse(new($"{accepted}.sql", sql)));
                var result = compiler.Compile(files);
                Assert.True(result.Diagnostics.Count == 0, $"{string.Join('\n', result.Diagnostics)}\n{sql}");
                Facts.AssertSame(engine.ReadFacts(), Facts.Of(result.Catalog), sql);
            }
        }

        Assert.True(accepted >= Attempts / 2, $"The engine accepted only {accepted} migrations.");
    }
}
