import pytest

from tests.fixtures.analyst import Analyst


@pytest.fixture
def analyst(client_of, owner, study):
    return Analyst(client_of(owner), study)


@pytest.fixture
def colleague(client_of, editor, study):
    return Analyst(client_of(editor), study)
