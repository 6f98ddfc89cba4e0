CREATE EXTENSION citext;
CREATE TYPE mood AS ENUM ('sad', 'calm', 'glad');

CREATE TABLE owner (
    id int PRIMARY KEY,
    name varchar(400) NOT NULL,
    nick citext,
    active char(1) NOT NULL,
    plan varchar(10),
    born date,
    joined timestamp NOT NULL,
    funds bigint NOT NULL,
    badge uuid NOT NULL,
    settings jsonb,
    grade smallint NOT NULL,
    fee money
);

CREATE TABLE item (
    id int PRIMARY KEY,
    owner_id int REFERENCES owner (id),
    parent_id int,
    label text,
    quantity int NOT NULL DEFAULT 3,
    total bigint,
    serial bigint,
    price numeric(12, 2),
    cost bigint,
    weight double precision,
    ratio real,
    mood mood,
    sold boolean,
    token uuid,
    data bytea,
    seen timestamptz,
    opens time,
    doc jsonb,
    sizes int[],
    lasts interval
);
CREATE INDEX item_label ON item (quantity, label);

CREATE TABLE stock (
    id int PRIMARY KEY,
    code varchar(400) NOT NULL DEFAULT 'a',
    shelf int,
    slot int,
    quantity int NOT NULL DEFAULT 3,
    cost bigint,
    flagged char(1),
    mood mood,
    due date,
    UNIQUE (code, shelf)
);
CREATE UNIQUE INDEX stock_slot ON stock (slot) WHERE quantity > 2;
