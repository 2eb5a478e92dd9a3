"""Follow a message's advice, and see that it works."""

from tile_export.api.pipeline import Run
from tile_export.diagnostics import Refusal
from tile_export.options.request import Request


def messages(options):
    """A job's refusal or None, and its warnings and advice. `options` are as for `export`."""
    options = dict(options)
    try:
        run = Run(Request.read(options.pop("template", None), options))
        assert run.report
        return None, [*run.warnings, *run.advice]
    except Refusal as refusal:
        return refusal.diagnostic, []


def message(options, code):
    """The job's one message with this code."""
    refusal, others = messages(options)
    found = [each for each in ([refusal] if refusal else others) if each.code == code]
    assert found, f"no {code} among {[str(each) for each in (refusal, *others)]}"
    return found[0]


def followed(options, remedy):
    """The options, changed as someone would who did what the command says."""
    typed = {name: text for name, text in remedy.texts.items() if remedy.changes[name] is not None}
    return {name: each for name, each in options.items() if name not in remedy.changes} | typed


def is_same(one, other):
    return (one.code, one.option, one.text) == (other.code, other.option, other.text)


def assert_remedies_work(options, code):
    """There is a remedy, and after each the job is accepted and the message gone. Returns that."""
    found = message(options, code)
    assert found.remedies, f"no remedy for: {found}"
    for remedy in found.remedies:
        refusal, others = messages(followed(options, remedy))
        assert refusal is None, f"{found} But {remedy.texts} gives: {refusal}"
        left = [str(each) for each in others if (each.code, each.option) == (code, found.option)]
        assert not left, f"{found} But {remedy.texts} leaves: {left}"
    return found
