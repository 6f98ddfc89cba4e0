CREATE TABLE owner (
    id INT NOT NULL PRIMARY KEY,
    name VARCHAR(400) NOT NULL,
    nick TEXT COLLATE NOCASE,
    active CHAR(1) NOT NULL,
    plan VARCHAR(10),
    born DATE,
    joined DATETIME NOT NULL,
    funds BIGINT NOT NULL,
    badge UUID NOT NULL,
    settings JSON,
    grade SMALLINT NOT NULL
);

CREATE TABLE item (
    id INT NOT NULL PRIMARY KEY,
    owner_id INT REFERENCES owner (id),
    parent_id INT,
    label TEXT,
    quantity INT NOT NULL DEFAULT 3,
    total BIGINT,
    serial BIGINT,
    price DECIMAL(12, 2),
    cost BIGINT,
    weight DOUBLE,
    sold BOOLEAN,
    token UUID,
    data BLOB,
    seen TIMESTAMPTZ,
    opens TIME,
    doc JSON
);
CREATE INDEX item_label ON item (quantity, label);

CREATE TABLE stock (
    id INT NOT NULL PRIMARY KEY,
    code VARCHAR(400) NOT NULL DEFAULT 'a',
    shelf INT,
    slot INT,
    quantity INT NOT NULL DEFAULT 3,
    cost BIGINT,
    flagged CHAR(1),
    due DATE,
    UNIQUE (code, shelf)
);
CREATE UNIQUE INDEX stock_slot ON stock (slot) WHERE quantity > 2;
