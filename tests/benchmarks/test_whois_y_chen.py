import pytest

from benchmarks import whois_y_chen


def test_the_papers_experiment_holds_out_15_percent_and_places_most_of_it(shared, monkeypatch):
    pytest.importorskip("torch")
    monkeypatch.setattr(whois_y_chen, "SEEDS", [0])
    measured = whois_y_chen.measure(shared / "data" / "han", {"methods.encoder": "word2vec"})
    assert measured["test_records"] / measured["records"] == pytest.approx(0.15, abs=0.02)
    # Splits give .64 to .79. Always answering the most prolific author gives .18.
    assert measured["micro_f1"] > 0.6
