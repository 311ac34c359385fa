import subprocess
import sys

from oracles import ROOT

# In a process of its own, since the setting is global and the browser tests keep an event loop running.
UPLOAD = """
import asyncio
from starlette.requests import Request
import app

async def reaches_the_disk():
    body = b'--x\\r\\nContent-Disposition: form-data; name="f"; filename="f"\\r\\n\\r\\n'
    body += bytes(2**25) + b"\\r\\n--x--"
    async def receive():
        return {"type": "http.request", "body": body}
    scope = {"type": "http", "headers": [(b"content-type", b"multipart/form-data; boundary=x")]}
    return (await Request(scope, receive).form())["f"].file._rolled

async def main():
    print(await reaches_the_disk())
    async with app.lifespan(None):
        print(await reaches_the_disk())

asyncio.run(main())
"""


def test_a_large_upload_stays_in_memory():
    run = subprocess.run([sys.executable, "-c", UPLOAD], cwd=ROOT, capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["True", "False"]
