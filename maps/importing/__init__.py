"""From a file to a map. Only `osm` needs the optional extra, and only once it is called."""
