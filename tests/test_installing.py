"""What the wheel and the source archive hold. browser/whole runs an exercise on that wheel."""

import re
import sys
import tarfile

import httpx
import pytest

from tests.servers import Server, eventually
from tests.wheels import commit_the_source, run


@pytest.mark.timeout(900)
def test_a_git_url_gives_a_wheel_with_the_command_the_demo_and_every_file(installed, tmp_path):
    assert "user" in run(installed.with_name("larrey"), "help")

    with Server(tmp_path / "data", command="demo", python=installed) as server:
        client = httpx.Client(base_url=server.url, trust_env=False, timeout=60)
        page = client.get("/").raise_for_status().text
        stored = re.findall(r'url:"([^"]+)"', client.get("/sw.js").text)
        docs = re.findall(r'"(/static/[^"]+)"', client.get("/api/v1/docs").text)

        assert re.search(r'src="/(assets/.+\.js)"', page)[1] in stored
        assert any(name.endswith(".wasm") for name in stored)
        assert docs
        for path in (*stored, *docs, "/trust"):
            assert client.get(path).status_code == 200, path
        eventually(lambda: client.get("/api/v1/demo/tags").is_success, "the virtual tags")


def test_the_source_archive_holds_all_that_a_git_url_does(tmp_path):
    repository = commit_the_source(tmp_path / "repository")

    run(sys.executable, "-m", "build", "--sdist", "--no-isolation", "-o", tmp_path, repository)

    with tarfile.open(*tmp_path.glob("*.tar.gz")) as archive:
        held = {name.partition("/")[2] for name in archive.getnames()}
    assert set(run("git", "ls-files", "-z", cwd=repository).split("\0")[:-1]) - held == set()
