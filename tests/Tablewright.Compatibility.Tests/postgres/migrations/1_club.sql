CREATE TYPE level AS ENUM ('new', 'half-way', 'A+');
CREATE TYPE address AS (street text, zip int);
CREATE DOMAIN cents AS bigint;

CREATE TABLE member (
    id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL UNIQUE,
    level level NOT NULL DEFAULT 'new',
    sponsor_id int REFERENCES member,
    home address,
    tags text[],
    version int NOT NULL DEFAULT 1
);

CREATE TABLE payment (
    member_id int NOT NULL REFERENCES member,
    line smallint NOT NULL,
    amount numeric(8, 2) NOT NULL,
    paid_at timestamptz NOT NULL,
    PRIMARY KEY (member_id, line)
);

CREATE VIEW total AS SELECT member_id, sum(amount) AS amount, count(*) AS payments FROM payment GROUP BY member_id;
CREATE FUNCTION twice(n int) RETURNS int LANGUAGE sql AS 'SELECT n * 2';
CREATE SEQUENCE badge START 7;
CREATE TABLE scratch_pad (n int);

CREATE SCHEMA audit;
CREATE TABLE audit."Odd Names" (
    "2nd_holder" uuid NOT NULL, "QRTZ_LOCKS" boolean, "customerID" cents, equals date, voucher_no time, "voucherNo" timestamp,
    "a+" interval, doc jsonb, raw bytea, ratio real, key text
);
