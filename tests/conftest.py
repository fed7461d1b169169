import os

import pytest

from tests.helpers import Exam


@pytest.fixture
def exam(tmp_path):
    return Exam(tmp_path)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has TeX and a browser, so a skip there means that something went untested."""
    report = yield
    if report.skipped and os.environ.get("EXAMGEN_NO_SKIPS"):
        report.outcome = "failed"
    return report
