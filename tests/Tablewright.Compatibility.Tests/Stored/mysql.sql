SET time_zone = '+00:00';
CREATE TABLE `kept` (
  `id` int(10) unsigned NOT NULL,
  `flag` tinyint(1) DEFAULT NULL,
  `level` enum('new','half-way') DEFAULT NULL,
  `days` set('mon','tue') DEFAULT NULL,
  `text_token` char(36) DEFAULT NULL,
  `binary_token` binary(16) DEFAULT NULL,
  `moment` datetime(6) DEFAULT NULL,
  `instant` timestamp(6) NULL DEFAULT NULL,
  `clock` time(6) DEFAULT NULL,
  `born` year(4) DEFAULT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
INSERT INTO `kept` VALUES
(1,1,'half-way','mon,tue','0198f3a2-7b1c-7def-8a90-abcdef012345',0x0198F3A27B1C7DEF8A90ABCDEF012345,'2026-02-03 04:05:06.123456','2026-02-03 07:35:06.123456','04:05:06.123456',1999);
CREATE TABLE `tablewright_migrations` (
  `name` varchar(500) NOT NULL,
  `position` int(11) NOT NULL,
  `checksum` varchar(64) NOT NULL,
  `state` varchar(16) NOT NULL,
  `applied_at` datetime(6) NOT NULL,
  `format` int(11) NOT NULL,
  PRIMARY KEY (`name`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_general_ci;
INSERT INTO `tablewright_migrations` VALUES
('1_club.sql',1,'023a8a5651b178d6a3e3c1d663b29a00a16305af6aecc040e83f0e2095c649e9','applied','2026-12-18 20:13:05.726841',1);
