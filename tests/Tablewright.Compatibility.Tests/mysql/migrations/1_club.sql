CREATE TABLE kept (
    id INT UNSIGNED PRIMARY KEY, flag BOOL, level ENUM('new', 'half-way'), days SET('mon', 'tue'), text_token CHAR(36),
    binary_token BINARY(16), moment DATETIME(6), instant TIMESTAMP(6) NULL, clock TIME(6), born YEAR
);
