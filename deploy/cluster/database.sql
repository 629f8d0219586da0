-- Patroni runs this once, on the first primary.
\getenv password DATABASE_PASSWORD
CREATE ROLE larrey LOGIN PASSWORD :'password';
CREATE DATABASE larrey OWNER larrey;
