"""The sensitivity report: whole or narrowed, as JSON or CSV."""

from typing import Any

import orjson
from flask import Response

from schemas.sensitivity import SensitivityQuery, SensitivitySchema
from service.blueprint import Blueprint
from service.jobs import find_job
from service.offload import offload_if
from service.responses import json_response
from service.routes.questions import ask_if_fit, may_be_pending, vector_style
from solver.analysis.table import narrowed, sensitivity_csv

LIGHT_REPORT_BYTES = 100_000

blueprint = Blueprint("sensitivity", "Shadow prices, reduced costs and their ranges.")


@blueprint.get("/v1/jobs/<job_id>/sensitivity")
@blueprint.query(SensitivityQuery)
@blueprint.answers(200, SensitivitySchema, "The report.")
@blueprint.answers(200, {"type": "string"}, "The report.", content_type="text/csv")
@may_be_pending
def get_sensitivity(job_id: str, query: dict[str, Any]) -> Response:
    """Get shadow prices, slacks, reduced costs and ranges from the stored basis"""
    job = find_job(job_id)
    names = {f"{kind}s": sorted(set(query[kind])) for kind in ("constraint", "variable")}
    as_csv = query["format"] == "csv"
    style = {"named": True} if as_csv else vector_style(job, query)
    # One plain report serves every narrowing; true prices are found only for the rows named.
    parameters = {"thorough": True, **names, **style} if query["thorough"] else {}
    report = ask_if_fit(job, "sensitivity", parameters, query["wait"])
    if as_csv or any(names.values()):
        report = offload_if(len(report) > LIGHT_REPORT_BYTES, _rewritten, report, names, as_csv)
    if not as_csv:
        return json_response(report)
    disposition = f'attachment; filename="{job.id}-sensitivity.csv"'
    return Response(report, mimetype="text/csv", headers={"Content-Disposition": disposition})


def _rewritten(stored: bytes, names: dict[str, list[str]], as_csv: bool) -> bytes:
    report = narrowed(orjson.loads(stored), **names)
    return sensitivity_csv(report).encode() if as_csv else orjson.dumps(report)
