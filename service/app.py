"""The Flask application."""

from flask import Flask

from service import errors, spec
from service.access import Gate
from service.context import Services, limits_of
from service.offload import offload
from service.routes import (
    events,
    jobs,
    models,
    operation,
    page,
    problems,
    questions,
    sensitivity,
    what_if,
)
from settings import Settings
from store import Store

BLUEPRINTS = [
    module.blueprint
    for module in (jobs, events, models, sensitivity, questions, what_if, problems, operation)
]


def create_app(settings: Settings | None = None) -> Flask:
    """Redis need not be up yet."""
    settings = settings or Settings.from_environment()
    app = Flask(__name__, static_folder=None)
    app.url_map.strict_slashes = False
    app.url_map.merge_slashes = False
    app.extensions["farkas"] = Services(settings, limits_of(settings), Store(settings, offload))
    errors.register(app)
    Gate(settings).register(app)
    spec.register(app, BLUEPRINTS, keys=bool(settings.api_keys))
    app.register_blueprint(page.blueprint)
    return app
