"""Starting an exam's long commands, watching them, and answering their questions."""

from flask import Blueprint, current_app, g, jsonify, redirect, url_for
from werkzeug import Response

from examgen.web import standing
from examgen.web.faults import Fault
from examgen.web.jobs import Call, Job, State
from examgen.web.words import say, told

screen = Blueprint("job", __name__)


def current() -> Job | None:
    """The exam's running job, or else its last."""
    job: Job | None = current_app.config["JOBS"].of(g.exam.root)
    return job


def is_busy() -> bool:
    job = current()
    return job is not None and job.is_running


def refuse_if_busy() -> None:
    if is_busy():
        raise Fault(say("job.busy"))


def start(call: Call, shown_on: str, download: str = "") -> Response:
    """Start the call, and go to the screen that shows it."""
    if not current_app.config["JOBS"].start(g.exam.root, Job(call, shown_on, download)):
        raise Fault(say("job.busy"))
    return redirect(url_for(f"{shown_on}.page"), 303)


@screen.get("/job")
def progress() -> Response:
    job = current()
    if not (job and job.is_running):
        return jsonify(running=False, download=job.download if job and job.outcome.state is State.DONE else "")
    task, done, total = job.progress
    text = say("job.progress", task=told(task), done=done, total=total) if task else say("job.starting")
    return jsonify(
        running=True, done=done, total=total, text=say("job.cancelling") if job.cancelling.is_set() else text
    )


@screen.post("/job/cancel")
def cancel() -> Response:
    job = current()
    if job:
        job.cancelling.set()
    return redirect(url_for(f"{job.screen if job else 'printing'}.page"), 303)


@screen.post("/job/go-on")
def go_on() -> Response:
    """Run the last job again, now allowed to do what it stopped to ask about."""
    job = current()
    if job and job.outcome.state is State.WOULD_LOSE:
        allowed: dict[str, object] = {"confirm": None}
    elif job and job.outcome.error and job.outcome.error.place.get("option") == "rebuild":
        if standing.answer_files(g.exam) or g.exam.is_scanned:
            raise Fault(say("print.too_late_to_rebuild"))
        allowed = {"rebuild": True}
    else:
        raise Fault(say("errors.out_of_date"))
    return start(job.call._replace(options={**job.call.options, **allowed}), job.screen, job.download)
