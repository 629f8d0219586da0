"""Schemathesis against a real server: no request fails it, and each answer is as the schema says.

`make fuzz` sets FUZZ_EXAMPLES, for a wide run with a new seed. FUZZ_SEED repeats one, and
FUZZ_ROUTES is a regular expression that chooses routes.
"""

import os
import re
import secrets
from collections import Counter
from contextlib import suppress
from itertools import product
from random import Random
from unittest import SkipTest

import hypothesis
import pytest

from tests.clients import admin_of, succeeded
from tests.larrey.fuzzing import CALLABLE, LEFT_OUT, World
from tests.servers import Server

IS_WIDE = "FUZZ_EXAMPLES" in os.environ
EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 3))
SEED = int(os.environ.get("FUZZ_SEED", secrets.randbelow(10**6) if IS_WIDE else 1))
ROUTES = re.compile(os.environ.get("FUZZ_ROUTES", ""))


@pytest.fixture
def admin(tmp_path):
    with Server(tmp_path) as server, admin_of(server) as client:
        yield client
    assert "Traceback" not in server.output


def fields_in(node, shapes):
    if isinstance(node, dict):
        if "$ref" in node:
            yield from fields_in(shapes[node["$ref"].rpartition("/")[2]], shapes)
        yield from node.get("properties", ())
    for part in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        yield from fields_in(part, shapes)


def operations_of(admin):
    import schemathesis  # It takes seconds.

    described = succeeded(admin.get("/openapi.json"))
    shapes, chosen = described["components"]["schemas"], []
    for path, methods in described["paths"].items():
        for method, operation in methods.items():
            operation.pop("security", None)  # Or it would make up credentials.
            route = f"{method.upper()} {path}"
            if ROUTES.search(route) and not LEFT_OUT.fullmatch(route):
                fields = [parameter["name"] for parameter in operation.get("parameters", ())]
                fields += fields_in(operation.get("requestBody"), shapes)
                assert not any(map(CALLABLE.search, fields)), f"{route} takes an address"
                chosen.append((path, method))
    schema = schemathesis.openapi.from_dict(described)
    # Deletions come last, and the innermost first, so that the others find what they name.
    chosen.sort(key=lambda route: (route[1] == "delete", route[1] == "patch", -len(route[0])))
    return [schema[path][method] for path, method in chosen]


def cases_of(operation, world):
    from schemathesis import GenerationMode

    cases = []
    takes_input = operation.body or operation.query
    modes = list(GenerationMode) if IS_WIDE and takes_input else [GenerationMode.POSITIVE]
    for mode in modes:

        @hypothesis.seed(SEED)
        @hypothesis.settings(
            max_examples=EXAMPLES if takes_input else 1,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(operation.as_strategy(mode))
        def collect(case):
            cases.append(case)

        with suppress(hypothesis.errors.Unsatisfiable, SkipTest):
            collect()
    random = Random(SEED)
    for number, case in enumerate(cases):
        if number % 10 != 9:
            case.path_parameters = (case.path_parameters or {}) | world.in_path(operation.path)
        case.body, case.query = (world.made_real(part, random) for part in (case.body, case.query))
    return cases


def test_no_generated_request_fails_the_server_or_gets_an_undescribed_answer(admin):
    import requests
    from schemathesis.checks import not_a_server_error
    from schemathesis.core.failures import FailureGroup
    from schemathesis.specs.openapi import checks as openapi

    checks = [
        not_a_server_error,
        openapi.status_code_conformance,
        openapi.content_type_conformance,
        openapi.response_schema_conformance,
    ]
    world, faults, statuses = World(admin), {}, Counter()
    print(f"Seed {SEED}")
    with requests.Session() as session:
        session.trust_env = False
        for operation in operations_of(admin):
            callers = world.callers_of(operation.definition.raw["description"])
            cases = cases_of(operation, world)
            assert cases, operation.label
            for case, caller in product(cases, callers):
                headers = {"Authorization": f"Bearer {world.tokens[caller]}"}
                answer = case.call(admin.origin, session, headers, timeout=60)
                statuses[answer.status_code] += 1
                try:
                    case.validate_response(answer, checks)
                except FailureGroup as group:
                    said = [f"{failure.title}: {failure.message}" for failure in group.exceptions]
                    sent = f"{case.path_parameters} {case.query} {case.body!r}"
                    faults.setdefault(operation.label, f"as {caller}, {sent:.600}: {said!s:.600}")
            if IS_WIDE:
                print(operation.label, len(cases), faults.get(operation.label, ""), flush=True)

    print(sorted(statuses.items()))
    assert not faults, "\n\n".join(f"{route} {fault}" for route, fault in faults.items())
    assert statuses[401] < statuses.total() / 20, "The fuzzer has lost its credentials."
