CREATE TABLE item (id int NOT NULL PRIMARY KEY, name varchar(20) NOT NULL, note text);
