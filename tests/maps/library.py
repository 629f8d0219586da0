"""The maps of the tests, each imported once for a whole run."""

import shutil
from pathlib import Path

from filelock import FileLock
from pmtiles.tile import Compression, TileType
from pmtiles.writer import write

from exercise import town
from maps import store
from maps.importing.osm import missing_packages
from maps.importing.swap import import_map
from tests.needs import lacking, shared_data

EXTRACTS = {
    "braunschweig": "osm/braunschweig-centre-2011.osm.pbf",
    "hersfeld": "osm/bad-hersfeld-2021.osm.pbf",
}


def aerial_map(folder, picture=b"a picture"):
    """The content of a PMTiles file with one tile, of a square degree of ocean."""
    with write(file := folder / "made.pmtiles") as writer:
        writer.write_tile(0, picture)
        bounds = {"min_lon_e7": 0, "min_lat_e7": 0, "max_lon_e7": 10**7, "max_lat_e7": 10**7}
        header = {"tile_type": TileType.PNG, "tile_compression": Compression.NONE, **bounds}
        writer.finalize(header, {"attribution": '<a href="x">&copy; Survey</a>'})
    return file.read_bytes()


class Library:
    def __init__(self, folder):
        self.folder = folder

    def imported(self, name):
        """The `map` folder of "town", or of one of EXTRACTS. It must not be changed."""
        if missing_packages():
            lacking("needs the optional extra `maps`")
        root = self.folder / f"map-{name}"
        with FileLock(f"{root}.lock"):
            if store.current(root) is None:
                if name == "town":
                    town.install(root)
                else:
                    import_map(shared_data(EXTRACTS[name]), into=root)
        return root

    def give(self, data_folder, name="town"):
        """Also works on the folder of a server that is running."""
        source, root = self.imported(name), Path(data_folder) / "map"
        held = store.current(source).folder
        shutil.copytree(held, root / held.name, dirs_exist_ok=True)
        shutil.copy(source / store.POINTER, root)
