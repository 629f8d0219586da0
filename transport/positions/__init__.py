"""Where vehicles are: one decoder for each feed, all giving a `Fix`."""
