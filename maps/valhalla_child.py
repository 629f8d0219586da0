"""Valhalla as a process of its own, since it holds the GIL while it works, and may crash.

It reads `ACTION JSON` lines and answers each with a line of JSON, which is null where there is no
path. It ends when its input does, and so with the server, however that ends.
"""

import faulthandler
import json
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

# If the server dies during a request that hangs, nobody else is left to end this process.
GIVE_UP_S = 30
NO_PATH = ("No path could be found", "unconnected regions", "No suitable edges", "exceeds the max")


def configuration(graph: Path) -> dict[str, Any]:
    import valhalla

    config: dict[str, Any] = valhalla.get_config(tile_extract="", tile_dir=graph)
    # A hierarchy prunes small roads far from both ends, and a detour may need just those.
    config["mjolnir"].update(hierarchy=False, shortcuts=False)
    config["mjolnir"].update(include_bicycle=False, include_pedestrian=False)
    for unused in ("traffic_extract", "admin", "landmarks", "timezone", "transit_dir"):
        config["mjolnir"].pop(unused, None)
    # With no borders to go by, it would take all traffic to keep left, and time the turns so.
    config["mjolnir"]["data_processing"]["use_admin_db"] = False
    # With it, one point on an island of roads fails a whole matrix.
    config["loki"]["use_connectivity"] = False
    # The other algorithm gives up on some pairs that have a route.
    config["thor"]["source_to_target_algorithm"] = "timedistancematrix"
    config["service_limits"]["max_exclude_locations"] = 1_000_000
    config["service_limits"]["auto"].update(
        max_locations=1_000_000, max_matrix_location_pairs=1_000_000, max_matrix_distance=2e6
    )
    return config


def main(graph: Path) -> None:
    # Valhalla logs to standard output.
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    import valhalla

    # Given a dict, Valhalla would leave a temporary file behind.
    with TemporaryDirectory() as scratch:
        (file := Path(scratch) / "valhalla.json").write_text(json.dumps(configuration(graph)))
        actor = valhalla.Actor(str(file))
    for line in sys.stdin:
        action, request = line.split(" ", 1)
        faulthandler.dump_traceback_later(GIVE_UP_S, exit=True)
        try:
            answer = getattr(actor, action)(request).replace("\n", "")
        except RuntimeError as error:
            is_no_path = any(words in str(error) for words in NO_PATH)
            answer = json.dumps(None if is_no_path else {"error": str(error)})
        faulthandler.cancel_dump_traceback_later()
        print(answer, file=answers, flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
