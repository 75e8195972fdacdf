"""A real Chromium on the real service."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.visitor import Visitor
from tests.support.stack import PATIENCE

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
NO_EMULATED_GPU = ["--disable-gpu", "--disable-software-rasterizer"]


@pytest.fixture(scope="module")
def browser(system_program):
    """Playwright holds the thread's event loop, so it must not outlive these tests."""
    chromium = system_program("chromium")
    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE + NO_EMULATED_GPU)


@pytest.fixture
def visit(browser, stack):
    """Opens the page. A script error, a policy breach or a foreign request fails the test."""
    visitors = []

    def open_page(service=stack, **device):
        visitors.append(Visitor(browser.new_context(**device).new_page(), service))
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        visitor.page.context.close()
    assert [mishap for visitor in visitors for mishap in visitor.mishaps] == []


@pytest.fixture
def visitor(visit):
    return visit()
