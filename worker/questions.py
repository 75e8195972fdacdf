"""A stored question, answered as JSON."""

import orjson

from solver.analysis import questions
from solver.analysis.errors import QuestionError
from solver.model import Model
from solver.monitor import Budget
from solver.result import Result
from store import Job, Question, RefusalError


def answer(question: Question, job: Job, model: Model, result: Result, budget: Budget) -> bytes:
    asked = questions.QUESTIONS[question.kind](**question.parameters)
    try:
        return orjson.dumps(questions.answer(model, result, asked, budget))
    except QuestionError as error:
        raise RefusalError(str(error), error.code) from error
