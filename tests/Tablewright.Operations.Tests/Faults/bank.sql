CREATE TABLE account (id bigint NOT NULL PRIMARY KEY, balance bigint NOT NULL);

-- It has no key, so that a write that is doubled shows.
CREATE TABLE entry (number bigint NOT NULL);
