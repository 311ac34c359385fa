"""Two copies of the app behind nginx, set up as docs/serving.md says."""

import os
import re
import shutil
import subprocess
from contextlib import ExitStack, contextmanager

import pytest
from driver import await_link, await_server, box_value, free_port, link, move_to, serve, settle, type_value, visit
from oracles import ROOT
from playwright.sync_api import expect

NGINX = os.environ.get("VG_NGINX") or shutil.which("nginx")
pytestmark = pytest.mark.skipif(not NGINX, reason="nginx is not on the path, and VG_NGINX does not name it")


@contextmanager
def nginx(folder, ports):
    """Yields the proxy's address. Its log is `access.log` in the folder."""
    site = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/serving.md").read_text("utf-8"), re.S)[1]
    own = {"8501": str(ports[0]), "8502": str(ports[1]), "listen 80": f"listen 127.0.0.1:{(port := free_port())}"}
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
        address = running.enter_context(nginx(tmp_path, ports))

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
