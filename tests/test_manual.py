import json
import os
import re
import shutil
import subprocess
import sys
import time

from tests.needs import ROOT, lacking
from tests.servers import eventually
from tests.webhooks import Receiver


def examples(language):
    page = (ROOT / "docs/integration.md").read_text(encoding="utf-8")
    return "\n".join(re.findall(f"```{language}\n(.*?)```", page, re.S))


def test_the_integration_examples_write_read_and_verify(
    server, server_admin, tmp_path, monkeypatch
):
    if not shutil.which("curl"):
        lacking("needs curl")
    script = f'larrey() {{ "{sys.executable}" -m larrey "$@"; }}\n{examples("sh")}'
    script = script.replace("http://127.0.0.1:8000", server.url)

    with Receiver() as receiver:
        subprocess.run(
            ["bash", "-e", "-c", script.replace("http://127.0.0.1:9000/hook", receiver.url)],
            env={
                "PATH": os.environ["PATH"],
                "LARREY_DATA": str(server.data_folder),
                "PYTHONPATH": str(ROOT),
            },
            cwd=tmp_path,
            check=True,
        )
        webhook = json.loads((tmp_path / "webhook.json").read_bytes())
        [request] = eventually(lambda: receiver.about("Okafor"))
        server_admin.delete(f"/webhooks/{webhook['id']}")

    for name in ("annex-c.json", "victim.xml", "bundle.json", "no-names.csv"):
        content = (tmp_path / name).read_bytes()
        assert b"GREKB000001" in content
        assert (b"Okafor" in content) == (name != "no-names.csv")
    assert request.body["data"]["victims"][0]["category"] == "red"
    exec(examples("python"), defined := {})
    verify, secret, later = defined["verify"], webhook["secret"], time.time() + 600
    assert verify(secret, request.headers, request.content)
    assert not verify(secret, request.headers, request.content.replace(b"red", b"green"))
    assert not verify(secret, {}, request.content)
    monkeypatch.setattr(time, "time", lambda: later)
    assert not verify(secret, request.headers, request.content)


def test_each_row_of_the_conformance_table_names_tests_that_exist_or_is_not_shown():
    page = (ROOT / "docs/reference/conformance.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (?!Clause |Part )(?:[^|]*\|){4}$", page, re.M)

    assert rows
    for row in rows:
        named = re.findall(r"\[([^]]+)]\(\.\./\.\./(tests/[^)]+)\)", row)
        assert named or "**Not shown" in row or "| Left out. " in row
        for words, file in named:
            source = (ROOT / file).read_text(encoding="utf-8")
            assert f"def test_{words.replace(' ', '_')}(" in source, f"{file} lacks: {words}"
