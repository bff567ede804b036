"""The folder of `cargo xtask web`, served on loopback to headless Chromium."""

import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[3]

expect.set_options(timeout=30_000)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def folder():
    path = Path(os.environ.get("MONTES_PAGE", ROOT / "target/web"))
    assert (path / "montes.wasm").exists(), "run cargo xtask web first"
    return path


@pytest.fixture(scope="session")
def site(folder):
    """The page's address. It lies below the server's root, as it does when it is published."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=folder.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{folder.name}/"
        server.shutdown()


@pytest.fixture(scope="session")
def browser():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    assert path, "install Chromium, or set CHROMIUM to its path"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def page(browser, site):
    """A tab. A test also fails on a script's error, and on a request for anything but the page's files."""
    context = browser.new_context(base_url=site, permissions=["clipboard-read", "clipboard-write"])
    faults = []
    context.on("request", lambda request: request.url.startswith(site) or faults.append(request.url))
    tab = context.new_page()
    tab.on("pageerror", lambda error: faults.append(error))
    tab.on("console", lambda line: line.type == "error" and faults.append(line.text))
    yield tab
    context.close()
    assert not faults
