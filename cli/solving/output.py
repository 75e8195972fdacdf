"""Print what was found: results on standard output, warnings on standard error."""

import json
import sys
from collections.abc import Iterator

import click
import orjson

from cli.solving.answers import ANSWER_LINES
from cli.solving.inquiry import Findings, Json
from cli.solving.problem_answers import PROBLEM_LINES
from cli.solving.report import Layout, result_tables, summary
from cli.terminal import warn


def show(findings: Findings, *, as_json: bool, as_csv: bool, in_full: bool) -> None:
    answers = {question: answer for question, answer in findings.answers.items() if answer}
    for source in (findings.job, *answers.values()):
        for warning in source["warnings"]:
            warn(warning)
    if as_json:
        click.echo(
            orjson.dumps(
                _document(findings), option=orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY
            )
        )
    elif not as_csv:
        text = "\n".join(_report(findings, answers, Layout(in_full)))
        click.echo(text.encode(sys.stdout.encoding or "utf-8", "backslashreplace"))
    elif "sensitivity" in answers:
        from solver.analysis.table import sensitivity_csv

        click.echo(sensitivity_csv(answers["sensitivity"]).encode(), nl=False)


def _document(findings: Findings) -> Json:
    document = findings.job | findings.answers
    if findings.before:
        document["before"] = findings.before
    if findings.form:
        name, text = findings.form
        document[name] = json.loads(text)
    return document


def _report(findings: Findings, answers: dict[str, Json], layout: Layout) -> Iterator[str]:
    result = findings.job["result"]
    yield from summary(findings.job, findings.before)
    if kind := next(filter(result.get, PROBLEM_LINES), None):
        yield from PROBLEM_LINES[kind](result[kind], layout)
    # These two answers say all that the plain tables would, and more.
    elif "exact" in result or not answers.keys() & {"sensitivity", "conflict"}:
        yield from result_tables(result, layout)
    for question, answer in answers.items():
        yield from ANSWER_LINES[question](answer, layout)
    if findings.form:
        name, text = findings.form
        yield from ("", f"\\ The {name} form", text.rstrip())
