import pytest

from farkas_client import Job, JobError, NotFoundError, ServiceError
from tests.support.documents import FURNITURE, OVERBOOKED, market_split, row


@pytest.fixture
def plan(client):
    return client.submit(FURNITURE)


@pytest.fixture
def endless(client):
    job = client.submit(market_split())
    yield job
    job.delete()


def test_a_wait_that_times_out_leaves_the_job_running(endless):
    with pytest.raises(TimeoutError):
        endless.wait(timeout=0.2)
    assert not endless.refresh().ended


def test_a_cancelled_job_has_no_result(endless):
    assert endless.cancel().wait().state == "cancelled"
    with pytest.raises(JobError, match="cancelled"):
        _ = endless.result


def test_events_tell_progress_until_the_job_ends(endless):
    for event in endless.events():
        if event["progress"] and event["progress"]["nodes"]:
            endless.cancel()
    assert event["state"] == "cancelled"


def test_an_interrupted_solve_is_cancelled(client, monkeypatch):
    def interrupt(job):
        raise KeyboardInterrupt(job.id)

    monkeypatch.setattr(Job, "wait", interrupt)
    with pytest.raises(KeyboardInterrupt) as interruption:
        client.solve(market_split())
    assert client.job(str(interruption.value)).state == "cancelled"


def test_a_deleted_job_is_gone_and_may_be_deleted_again(plan):
    plan.delete()
    plan.delete()
    with pytest.raises(NotFoundError):
        plan.refresh()


def test_sensitivity_can_be_narrowed_and_made_thorough(plan):
    assert len(plan.sensitivity()["variables"]) == 2
    (wood,) = plan.sensitivity(constraints=["wood"], thorough=True)["constraints"]
    assert wood["rhs_range"] == pytest.approx([400, 2400])
    assert (wood["price_up"], wood["price_down"]) == pytest.approx((3, 3))


def test_a_curve_has_a_piece_for_each_slope(plan):
    for curve, slopes in [
        (plan.curve(constraint="wood"), [15, 3, 0]),
        (plan.curve(variable="tables"), [0, 720, 800]),
    ]:
        assert [piece["slope"] for piece in curve["pieces"]] == pytest.approx(slopes)


def test_a_conflict_names_its_rows(client):
    assert client.submit(OVERBOOKED).conflict()["constraints"] == ["labour", "orders"]


def test_the_wrong_question_is_answered_with_the_right_one(client):
    with pytest.raises(ServiceError, match="conflict") as refusal:
        client.submit(OVERBOOKED).sensitivity()
    assert refusal.value.status == 409


@pytest.mark.parametrize(("rule", "first"), [("dantzig", "chairs"), ("bland", "tables")])
def test_steps_follow_the_pivot_rule(plan, rule, first):
    assert plan.steps(rule)["steps"][0]["entering"] == first


@pytest.mark.parametrize(
    ("change", "objective"),
    [
        ({"rhs": {"wood": 1700}}, 9900),
        ({"objective": {"tables": 40}}, 32000),
        ({"variables": {"tables": {"upper": 0}}}, 6000),
        ({"add_constraints": [row("shop", "<=", 0, chairs=1)]}, 8000),
        ({"remove_constraints": ["wood"]}, 12000),
    ],
)
def test_a_what_if_is_a_child_of_its_job(plan, change, objective):
    child = plan.what_if(**change)
    assert (child.result.objective, child.document["parent"]) == (pytest.approx(objective), plan.id)


@pytest.mark.parametrize("form", ["original", "standard", "dual"])
@pytest.mark.parametrize("format", ["json", "lp", "mps"])
def test_every_form_of_the_model_has_the_same_optimum(client, plan, form, format):
    assert client.solve(plan.model(format, form=form)).result.objective == pytest.approx(9600)
