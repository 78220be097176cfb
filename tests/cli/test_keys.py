from pathlib import Path


def test_wdata_writes_a_file_that_loads_again(rpn67):
    Path("registers.txt").write_text("mine")
    stored = rpn67("keys -1.5e-70 STO 3 P<>S 7 STO E WDATA --json")
    assert "registers-2.txt" in stored.err
    loaded = rpn67("keys --data registers-2.txt --json")
    assert loaded.json["registers"] == {"S3": "-1.5e-70", "E": "7"}
    assert rpn67("keys WDATA --wdata registers.txt").status == 2
    assert Path("registers.txt").read_text() == "mine"
