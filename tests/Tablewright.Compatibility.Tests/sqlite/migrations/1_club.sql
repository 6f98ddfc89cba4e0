CREATE TABLE stored (
    id INTEGER PRIMARY KEY, flag BOOLEAN, small SMALLINT, medium INT, exact DECIMAL(12, 4), ratio REAL, words TEXT, bytes BLOB,
    token UUID, day DATE, clock TIME, moment DATETIME, instant TIMESTAMPTZ
);
