import os
from copy import deepcopy

import pytest
import schemathesis
from django.core import signals
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from analysis.examples import examples
from riskstudy.api.documentation import openapi_schema
from tests.fixtures.api import ENTRIES, WHOLE_STUDY, address_of, token_of
from tests.fixtures.people import SMALL_STUDY

LONG_RUN = int(os.environ.get("RISKSTUDY_FUZZ_EXAMPLES", 0))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
    checks.negative_data_rejection,
]


def departures(name, value):
    """A key that the schema does not tell of counts too."""
    components = deepcopy(openapi_schema()["components"])
    for shape in components["schemas"].values():
        shape["additionalProperties"] = False
    validator = Draft202012Validator({"$ref": f"#/components/schemas/{name}", "components": components})
    return [f"{name} {error.json_path}: {error.message[:200]}" for error in validator.iter_errors(value)]


def test_the_schema_is_valid_and_its_examples_fit(client):
    schema = client.get("/api/schema/").json()
    schemathesis.openapi.from_dict(schema).validate()
    operations = [operation for path in schema["paths"].values() for operation in path.values()]
    assert len({operation["operationId"] for operation in operations}) == len(operations)
    assert all(operation["summary"] for operation in operations)
    shown = {
        name: shape["examples"][0] for name, shape in schema["components"]["schemas"].items() if "examples" in shape
    }
    assert len(shown) > 40
    assert [fault for name, example in shown.items() for fault in departures(name, example)] == []


def test_the_study_files_schema_takes_the_examples_and_refuses_a_mistake(client):
    schema = client.get("/api/schema/study-file/").json()
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema)
    assert all(map(validator.is_valid, [WHOLE_STUDY, *(example.to_data() for example in examples().values())]))
    mistakes = [{"title": "No format"}, SMALL_STUDY | {"gate": []}, SMALL_STUDY | {"events": [{"id": 1}]}]
    assert not any(map(validator.is_valid, mistakes))
    assert schema["$defs"]["Event"]["properties"]["house"]["description"].startswith("A switch")


def test_the_schema_tells_of_every_key_in_the_results(api, whole):
    results = api.get(address_of(whole.study) + "runs/1/results/").json()
    assert {"risk", "robustness", "measures", "simulation", "given_evidence", "by_period"} <= results.keys()
    assert departures("Results", results) == []


@pytest.fixture
def kept_connection():
    """The end of a request would close the connection that holds the test's transaction."""
    ends = (signals.request_started, signals.request_finished)
    for signal in ends:
        signal.disconnect(close_old_connections)
    yield
    for signal in ends:
        signal.connect(close_old_connections)


def _real_ids(whole, path):
    ids = {
        "study_id": whole.study.pk,
        "number": whole.round.number if "/rounds/" in path else whole.run.number,
        "expert_id": whole.expert.pk,
        "scale_id": str(whole.scale.pk),
        "report_id": whole.report.pk,
        "username": "viewer",
        "format": "open-psa",
        "name": "claus-furnace" if "/examples/" in path else whole.picture.name,
        "id": ENTRIES.get(path.split("/")[-3]),
    }
    return {name: value for name, value in ids.items() if f"{{{name}}}" in path}


def _fuzz(operation, ids, token):
    modes = GenerationMode if LONG_RUN else [GenerationMode.POSITIVE]
    # With an If-Match, or with ids that name nothing, a request would seldom get as far as its body.
    real = [operation.as_strategy(generation_mode=mode, path_parameters=ids) for mode in modes]
    cases = st.one_of(*real, *([operation.as_strategy()] if LONG_RUN else []))

    @seed(1)
    @settings(max_examples=LONG_RUN or 2, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    @given(cases, st.integers(0, 9))
    def send(case, chance):
        if chance < 9 and case.headers:
            case.headers.pop("If-Match", None)
        with transaction.atomic():
            case.call_and_validate(headers={"Authorization": f"Bearer {token}"}, checks=CHECKS)
            transaction.set_rollback(True)

    send()


def test_schemathesis_finds_no_server_error_and_no_departure(whole, owner, kept_connection):
    schema = schemathesis.openapi.from_wsgi("/api/schema/", get_wsgi_application())
    token, failures = token_of(owner), []
    # The model's lists share their code, so the short run writes to one of them.
    alike = () if LONG_RUN else ENTRIES.keys() - {"events"}
    for operation in (each.ok() for each in schema.get_all_operations()):
        if operation.method.upper() == "GET" or operation.tags[0] not in alike:
            try:
                _fuzz(
                    operation,
                    _real_ids(whole, operation.path),
                    whole.link_token if "questionnaire" in operation.tags else token,
                )
            except BaseExceptionGroup as group:
                failures += [
                    f"{operation.label}: {failure}" for failure in (*group.exceptions, *getattr(group, "__notes__", ()))
                ]
    assert not failures, "\n".join(failures)
