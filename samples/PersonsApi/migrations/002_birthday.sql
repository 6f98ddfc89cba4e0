ALTER TABLE person ADD COLUMN born DATE;

CREATE INDEX person_name ON person (name, id);
