"""Questions that a worker answers: the curve, the conflict and the steps."""

from collections.abc import Mapping
from typing import Any

from flask import Response

from schemas.questions import (
    ConflictQuery,
    ConflictSchema,
    CurveQuery,
    CurveSchema,
    PendingSchema,
    StepsQuery,
    StepsSchema,
)
from service.blueprint import RETRY_AFTER, Blueprint
from service.jobs import ask, find_job
from service.responses import json_response
from solver.analysis.fit import check_fit
from solver.options import PivotRule
from store import Job

blueprint = Blueprint("questions", "Ask about a result. Each answer is worked out once, and kept.")
may_be_pending = blueprint.answers(
    202, PendingSchema, "Not answered within `wait`.", headers={"Retry-After": RETRY_AFTER}
)


@blueprint.get("/v1/jobs/<job_id>/curve")
@blueprint.query(CurveQuery)
@blueprint.answers(200, CurveSchema, "The curve.")
@may_be_pending
def get_curve(job_id: str, query: dict[str, Any]) -> Response:
    """Get the optimum as one right side or one cost runs over the whole line"""
    subject = {key: value for key, value in query.items() if key != "wait"}
    return json_response(ask_if_fit(find_job(job_id), "curve", subject, query["wait"]))


@blueprint.get("/v1/jobs/<job_id>/conflict")
@blueprint.query(ConflictQuery)
@blueprint.answers(200, ConflictSchema, "The conflict and the repair.")
@may_be_pending
def get_conflict(job_id: str, query: dict[str, Any]) -> Response:
    """Get an irreducible infeasible set, and the least change that mends the model"""
    job = find_job(job_id)
    return json_response(ask_if_fit(job, "conflict", vector_style(job, query), query["wait"]))


@blueprint.get("/v1/jobs/<job_id>/steps")
@blueprint.query(StepsQuery)
@blueprint.answers(200, StepsSchema, "The steps.")
@may_be_pending
def get_steps(job_id: str, query: dict[str, Any]) -> Response:
    """Get the textbook two-phase run of a small model, in fractions"""
    job = find_job(job_id)
    rule = query.get("pivot_rule", PivotRule.AUTO)
    parameters = {"pivot_rule": job.options.pivot_rule if rule is PivotRule.AUTO else rule}
    return json_response(ask_if_fit(job, "steps", parameters, query["wait"]))


def ask_if_fit(job: Job, kind: str, parameters: Mapping[str, Any], wait: float) -> bytes:
    """What the job's record already rules out is refused without a worker."""
    if job.summary:
        check_fit(kind, job.summary.status, job.size.constraints, job.size.variables)
    return ask(job, kind, parameters, wait)


def vector_style(job: Job, query: Mapping[str, Any]) -> dict[str, bool]:
    return {"named": query["vectors"] == "named" if "vectors" in query else job.named}
