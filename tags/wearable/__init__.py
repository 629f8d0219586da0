"""Wearable tags: what the server knows of them, hears from them and tells them."""
