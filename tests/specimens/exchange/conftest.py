import pytest

from specimens import hooks


@pytest.fixture
def without_evaluation(monkeypatch):
    """For tests that carry many records, and look only at what was entered."""
    monkeypatch.setattr(hooks, "calculate", lambda record, curves=(), with_warnings=False: hooks.Calculation(b""))
    monkeypatch.setattr(hooks, "twin_finder", lambda count: lambda record, clues, specimen: [])
    monkeypatch.setattr(hooks, "keep", lambda results: None)
