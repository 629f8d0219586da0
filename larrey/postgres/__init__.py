"""The database backend for `DATABASE_URL`. Only this package imports psycopg."""
