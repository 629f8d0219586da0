"""Keeps one incident's journal equal on a scene's server and on headquarters'."""
