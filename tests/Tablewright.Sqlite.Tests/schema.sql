CREATE TABLE account (
    id INT PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    balance INT NOT NULL DEFAULT 100 CONSTRAINT solvent CHECK (balance >= 0),
    plan TEXT NOT NULL DEFAULT 'free',
    settings JSON,
    version INT NOT NULL DEFAULT 1,
    twice INT GENERATED ALWAYS AS (balance * 2) STORED
);

CREATE TABLE entry (
    account_id INT NOT NULL REFERENCES account,
    line INT NOT NULL,
    memo TEXT,
    labels JSON,
    data BLOB,
    PRIMARY KEY (account_id, line)
);

CREATE TABLE sample (
    id INT PRIMARY KEY,
    flag BOOLEAN, small SMALLINT, medium INT, big INTEGER, exact DECIMAL(15, 4), twin REAL, words TEXT, bytes BLOB,
    key UUID, binary_key UUID, day DATE, clock TIME, moment DATETIME, instant TIMESTAMPTZ, anything
);
