"""How the server is: whether it takes writes, its metrics, and the doctor."""
