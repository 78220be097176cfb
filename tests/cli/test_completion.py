def test_shell_completion(rpn67, monkeypatch):
    assert "_RPN67_COMPLETE" in rpn67("completion zsh").out
    monkeypatch.setenv("_RPN67_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", "rpn67 run bi")
    monkeypatch.setenv("COMP_CWORD", "2")
    assert rpn67("").out == "plain,binomial\n"
