"""What every route shares: shapes, errors, JSON and database access from async code."""
