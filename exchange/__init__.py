"""Third parties: their formats, and webhooks. A format has no rules of its own."""
