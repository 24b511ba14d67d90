import os
from functools import partial

import pytest
from hypothesis import HealthCheck, settings

from tests import servers
from tests.support import ROOT

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_folders(tmp_path_factory):
    """No test touches the user's cache or history."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRAMKIT_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        yield


@pytest.fixture(scope="session")
def data():
    """The public grammars and corpora, which their licences keep out of the project."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the public data is not at {folder}")
    return folder


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes files into a fresh working folder."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path.relative_to(tmp_path)

    return write_file


@pytest.fixture(scope="session")
def server():
    if not (programs := servers.postgresql_programs()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("PostgreSQL is not installed")
    with servers.postgresql(programs) as address:
        yield address


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    """Makes a database of each kind from a script."""
    if request.param == "sqlite":
        return partial(servers.sqlite_database, tmp_path)
    return partial(servers.postgresql_database, request.getfixturevalue("server"))
