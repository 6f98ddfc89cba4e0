CREATE TABLE owner (
    id INT PRIMARY KEY,
    name VARCHAR(400) COLLATE utf8mb4_nopad_bin NOT NULL,
    nick VARCHAR(400) COLLATE utf8mb4_general_ci,
    active CHAR(1) NOT NULL,
    plan VARCHAR(10),
    born DATE,
    joined DATETIME(6) NOT NULL,
    funds BIGINT NOT NULL,
    badge BINARY(16) NOT NULL,
    settings JSON,
    grade SMALLINT NOT NULL
);

CREATE TABLE item (
    id INT PRIMARY KEY,
    owner_id INT,
    parent_id INT,
    label TEXT COLLATE utf8mb4_nopad_bin,
    quantity INT NOT NULL DEFAULT 3,
    total BIGINT,
    serial BIGINT,
    price DECIMAL(12, 2),
    cost BIGINT,
    weight DOUBLE,
    ratio FLOAT,
    mood ENUM('sad', 'calm', 'glad'),
    sold BOOL,
    token CHAR(36),
    data VARBINARY(40),
    seen TIMESTAMP(6) NULL,
    opens TIME(6),
    doc JSON,
    visits BIGINT UNSIGNED,
    FOREIGN KEY (owner_id) REFERENCES owner (id),
    INDEX item_label (quantity, label(20))
);

CREATE TABLE stock (
    id INT PRIMARY KEY,
    code VARCHAR(400) COLLATE utf8mb4_nopad_bin NOT NULL DEFAULT 'a',
    shelf INT,
    slot INT,
    quantity INT NOT NULL DEFAULT 3,
    cost BIGINT,
    flagged CHAR(1),
    due DATE,
    UNIQUE (code, shelf)
);
