import pickle

import pytest

import montes


def test_a_table_with_proofs_is_an_article():
    table = pickle.loads(pickle.dumps(montes.table("x^3-a", proofs=True, rows=["3.4", "p.1"])))
    assert [row.name for row in table.rows] == ["3.4", "p.1"]
    (case,) = table.rows[0].proof
    assert (case.method, case.polygons[0].vertices) == ("polygons", [["0", "0"], ["3", "2"]])
    assert "<svg" in table._repr_html_() and "\\maketitle" in table.standalone()
    assert montes.prove_table(table.json()) == table
    with pytest.raises(ValueError, match="no row"):
        montes.table("x^3-a", rows="2.1")
