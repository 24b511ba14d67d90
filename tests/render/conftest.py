import pytest

import gramkit


@pytest.fixture(scope="package")
def starter():
    return gramkit.load("starter")


@pytest.fixture(scope="package")
def office():
    return gramkit.load("office")
