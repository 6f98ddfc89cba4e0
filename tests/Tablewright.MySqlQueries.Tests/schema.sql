-- The suite's expected rows compare text exactly, as the other engines do.
ALTER DATABASE /*M! COLLATE utf8mb4_nopad_bin */ /*!80017 COLLATE utf8mb4_0900_bin */;

CREATE TABLE author (
    id BIGINT AUTO_INCREMENT PRIMARY KEY,
    name VARCHAR(100) NOT NULL UNIQUE,
    country TEXT,
    mentor_id BIGINT,
    FOREIGN KEY (mentor_id) REFERENCES author (id)
);

CREATE TABLE editor (id BIGINT AUTO_INCREMENT PRIMARY KEY, name TEXT NOT NULL);

CREATE TABLE book (
    id BIGINT AUTO_INCREMENT PRIMARY KEY,
    author_id BIGINT NOT NULL,
    editor_id BIGINT,
    title VARCHAR(200) NOT NULL,
    pages INT NOT NULL DEFAULT 100,
    price DECIMAL(8, 2) NOT NULL DEFAULT 9.99,
    rating INT,
    in_print BOOL NOT NULL DEFAULT TRUE,
    published DATE,
    sheets INT AS (pages DIV 2) STORED,
    FOREIGN KEY (author_id) REFERENCES author (id),
    FOREIGN KEY (editor_id) REFERENCES editor (id)
);

CREATE TABLE translation (
    original_id BIGINT NOT NULL,
    copy_id BIGINT NOT NULL,
    PRIMARY KEY (original_id, copy_id),
    FOREIGN KEY (original_id) REFERENCES book (id),
    FOREIGN KEY (copy_id) REFERENCES book (id)
);

CREATE TABLE stock (code VARCHAR(100) PRIMARY KEY, count INT NOT NULL DEFAULT 0, note VARCHAR(100) DEFAULT 'new');

CREATE TABLE ticket (id BIGINT AUTO_INCREMENT PRIMARY KEY);

CREATE TABLE sample (
    id INT PRIMARY KEY, a INT NOT NULL, b INT, s TEXT NOT NULL, t TEXT, flag BOOL, small SMALLINT, exact DECIMAL(40, 10), ratio DOUBLE,
    bytes BLOB, token CHAR(36), day DATE, clock DATETIME(6), moment TIMESTAMP(6) NULL
);

CREATE TABLE `odd "table"; --` (`$1` TEXT NOT NULL, `it's /* a */ ?` INT NOT NULL);

CREATE VIEW long_book AS SELECT id, title FROM book WHERE pages > 250;

CREATE TABLE wallet (
    id int PRIMARY KEY,
    funds bigint NOT NULL,
    fee bigint,
    price decimal(8, 2) NOT NULL DEFAULT 0,
    active char(1) NOT NULL DEFAULT 'Y',
    born int,
    debt int,
    secret varchar(40),
    seen bigint,
    owner int
);

CREATE TABLE gadget (
    id INT PRIMARY KEY,
    token BINARY(16),
    text_token CHAR(36),
    loose VARCHAR(20) COLLATE utf8mb4_unicode_ci,
    exact VARCHAR(20) COLLATE utf8mb4_bin,
    western VARCHAR(20) CHARACTER SET latin1,
    size ENUM('small', 'medium', 'large'),
    colours SET('red', 'green', 'blue'),
    weight FLOAT,
    batch INT NOT NULL DEFAULT 0,
    KEY (loose),
    KEY (exact),
    KEY (western),
    KEY (batch, id)
);

CREATE TABLE badge (
    id INT AUTO_INCREMENT PRIMARY KEY,
    name VARCHAR(9) NOT NULL,
    folded VARCHAR(9) AS (lower(name)) STORED UNIQUE,
    uses INT NOT NULL DEFAULT (1 + 1),
    revision INT NOT NULL DEFAULT 1
);
CREATE TRIGGER badge_revised BEFORE UPDATE ON badge FOR EACH ROW SET NEW.revision = OLD.revision + 1;

CREATE TABLE tally (n INT NOT NULL);
