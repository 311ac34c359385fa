"""The app behind nginx: as two copies, and as a host serves it. Both are set up as docs/serving.md says."""

import os
import re
import shutil
import subprocess
import tomllib
from contextlib import ExitStack, contextmanager

import psutil
import pytest
from driver import (
    IDLE,
    PLOT,
    ROOM,
    await_link,
    await_server,
    await_slide,
    box_value,
    free_port,
    link,
    move_to,
    serve,
    settle,
    type_value,
    visit,
)
from oracles import ROOT
from playwright.sync_api import expect

NGINX = os.environ.get("VG_NGINX") or shutil.which("nginx")
pytestmark = pytest.mark.skipif(not NGINX, reason="nginx is not on the path, and VG_NGINX does not name it")


# A host's proxy, which strips a prefix and rewrites Host, and a page of another origin that frames the app.
HOSTED = """server {
    listen 80;
    location /vg/ {
        proxy_pass http://127.0.0.1:8501/;
        proxy_http_version 1.1;
        proxy_set_header Upgrade $http_upgrade;
        proxy_set_header Connection "upgrade";
    }
    location = /course.html { root .; }
}"""


def block(language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / "docs/serving.md").read_text("utf-8"), re.S)[1]


@contextmanager
def nginx(folder, site, ports):
    """Yields the proxy's address. Its log is `access.log` in the folder."""
    own = {"8501": str(ports[0]), "8502": str(ports[-1]), "listen 80": f"listen 127.0.0.1:{(port := free_port())}"}
    site = re.sub("|".join(own), lambda found: own[found[0]], site)
    stores = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    top = "daemon off; master_process off; pid pid; error_log error.log warn; events {}"
    (folder / "nginx.conf").write_text(f"{top} http {{ access_log access.log; {stores} {site} }}")
    process = subprocess.Popen([NGINX, "-p", folder, "-e", "error.log", "-c", "nginx.conf"])
    try:
        await_server(f"http://localhost:{port}/vg/_stcore/health", process, folder / "error.log")
        yield f"http://localhost:{port}/vg"
    finally:
        process.kill()
        process.wait()


def upload_and_drag(page, count):
    rows = "\n".join(f"{60 + row / 100:.2f},{41.98765 - row / 100:.5f}" for row in range(count))
    page.get_by_role("button", name="Upload").click()
    page.locator("input[type=file]").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": rows.encode()})
    expect(page.get_by_text(f"Read {count:,} prices")).to_be_visible()
    settle(page)
    move_to(page, "σ", 0.5)
    with page.expect_response(lambda answer: "vg-frames" in answer.url and answer.status == 200) as frame:
        page.mouse.down()
        move_to(page, "σ", count / 5000, steps=3)
    assert "41.98765" in frame.value.request.post_data
    expect(page.locator(".vg-sentence")).to_contain_text("Let go")
    page.mouse.up()
    await_link(page, sigma=box_value(page, "σ"))


def test_links_drags_and_uploads_work_and_outlive_the_loss_of_a_copy(page, tmp_path):
    ports = [free_port(), free_port()]
    with ExitStack() as running:
        copies = {str(port): running.enter_context(serve(port=port, base="vg"))[1] for port in ports}
        address = running.enter_context(nginx(tmp_path, block("nginx"), ports))

        def copy_in_use():
            return next(cookie["value"] for cookie in page.context.cookies(address) if cookie["name"] == "vg_copy")

        visit(page, f"{address}/check?nu=0.3")
        expect(page.get_by_label("ν exact value")).to_have_value("0.3")
        upload_and_drag(page, 1500)
        lost, sigma = copy_in_use(), link(page)["sigma"]
        copies[lost].kill()
        copies[lost].wait()
        type_value(page, "θ", "-0.2")
        await_link(page, theta="-0.2", nu="0.3", sigma=sigma)
        assert copy_in_use() in copies.keys() - {lost}
        upload_and_drag(page, 2000)

    log = (tmp_path / "access.log").read_text()
    assert "POST /vg/vg-frames/check" in log and "98765" not in log and "prices=" not in log
    assert "temporary file" not in (tmp_path / "error.log").read_text()


def test_on_a_hosts_forced_settings_behind_a_proxy_that_rewrites_host_on_plain_http_and_in_a_frame(page, tmp_path):
    forced = {
        f"--{part}.{name}": value for part, own in tomllib.loads(block("toml")).items() for name, value in own.items()
    }
    assert forced["--runner.fastReruns"] and forced.pop("--browser.gatherUsageStats")  # which would leave loopback
    flags = [*(f"{name}={value}" for name, value in forced.items()), f"--browser.serverAddress={ROOM}"]
    port = free_port()
    with (
        serve(port=port, flags=flags, variables={"VG_WORKERS": "1"}) as (direct, process, log),
        nginx(tmp_path, HOSTED, [port]) as local,
    ):
        assert len(psutil.Process(process.pid).children()) == 1
        address = local.replace("localhost", ROOM)
        visit(page, f"{address}/check?nu=0.3&prices={'90,12.345%0A' * 140}")
        long_link = page.url
        assert page.evaluate("navigator.clipboard === undefined") and len(long_link) > 2000
        page.get_by_role("button", name="Copy link").click()
        expect(page.get_by_role("button", name="Copied")).to_be_visible()
        page.evaluate("document.body.appendChild(Object.assign(document.createElement('input'), {id: 'pad'})).focus()")
        page.keyboard.press("Control+V")
        expect(page.locator("#pad")).to_have_value(long_link)
        upload_and_drag(page, 1500)

        (tmp_path / "course.html").write_text(block("html").replace("https://vg.example.org", address))
        page.goto(f"{local.removesuffix('/vg')}/course.html?page=admissibility&sigma=0.4&embed=true")
        for sigma, typed in (("0.4", "0.3"), ("0.3", "0.35")):
            expect(page.frame_locator("iframe").get_by_label("σ exact value").last).to_have_value(sigma)
            (inner,) = page.main_frame.child_frames
            inner.wait_for_function(f"{IDLE} && {PLOT}?.layout?.xaxis")
            type_value(inner, "σ", typed)
            page.wait_for_function(f"location.search.includes('sigma={typed}&')")
            assert link(page)["page"] == "admissibility"
            if typed == "0.3":
                page.reload()

        for start in (address, direct):  # a presenter at localhost gets the public name too
            page.goto(f"{start}/?deck=lecture")
            await_slide(page, 1)
            page.keyboard.press("q")
            expect(page.get_by_alt_text(f"QR code of {start.replace('localhost', ROOM)}/start")).to_be_visible()
        assert "Traceback" not in log.read_text()
