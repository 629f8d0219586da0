"""The base map, its addresses, and travel times by road."""
