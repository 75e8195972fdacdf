import re

from openapi_spec_validator import validate

from service.app import create_app
from settings import Settings

NOT_IN_THE_SPEC = re.compile(r"/|/docs/.*|/static/.*|/openapi.json")


def test_the_spec_is_valid_openapi(api):
    validate(api.get("/openapi.json").json())


def test_the_spec_has_every_route(api, valkey):
    rules = create_app(Settings(redis_url=valkey.url)).url_map.iter_rules()
    routes = {
        (re.sub(r"<(\w+)>", r"{\1}", rule.rule), method.lower())
        for rule in rules
        for method in rule.methods - {"HEAD", "OPTIONS"}
        if not NOT_IN_THE_SPEC.fullmatch(rule.rule)
    }
    paths = api.get("/openapi.json").json()["paths"]
    assert routes == {(path, key) for path in paths for key in paths[path] if key != "parameters"}


def test_the_viewer_loads_only_files_of_this_service(api):
    files = re.findall(r'(?:src|href)="([^"]+)"', api.get("/docs").text)
    assert len(files) >= 3
    assert all(file.startswith("/docs/") and api.get(file).is_success for file in files)
