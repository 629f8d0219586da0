import pytest

from tests.clients import triaged

STRICT = {"default-src 'none'", "base-uri 'none'", "form-action 'none'", "frame-ancestors 'none'"}
PAGES = ["/", "/index.html", "/sw.js", "/trust", "/api/v1/docs"]


def is_strict(answer):
    [policy] = answer.headers.get_list("Content-Security-Policy")
    return set(policy.split("; ")) >= STRICT and "'unsafe-" not in policy


@pytest.mark.parametrize("path", PAGES)
def test_a_page_or_worker_has_every_policy(server, server_admin, path):
    answer = server_admin.get(server.url + path)

    assert is_strict(answer)
    assert "microphone=()" in answer.headers["Permissions-Policy"]
    for name in ("Referrer-Policy", "Cross-Origin-Opener-Policy", "Cross-Origin-Resource-Policy"):
        assert answer.headers[name] == "same-origin"


def test_so_have_answers_that_never_meet_django(server, server_admin, live_incident):
    answers = [
        live_incident.post(triaged("red")),
        server_admin.get(f"{server.url}/track"),
        server_admin.post("/incidents", content=bytes(33 * 2**20)),
        server_admin.get("/incidents", headers={"Bad!Name": "x"}),
    ]

    assert all(map(is_strict, answers))
    assert {answer.headers["Content-Type"] for answer in answers} == {"application/json"}


def test_revalidating_a_file_keeps_its_policy(server, server_admin):
    first = server_admin.get(f"{server.url}/sw.js")

    again = server_admin.get(first.url, headers={"If-None-Match": first.headers["ETag"]})

    assert again.status_code == 304
    assert again.headers["Content-Security-Policy"] == first.headers["Content-Security-Policy"]
