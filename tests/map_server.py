"""A server of maps on loopback, in the form of Geofabrik's, with a certificate made on the spot."""

import hashlib
import json
import shutil
import socket
import ssl
import subprocess
import threading
from contextlib import contextmanager, suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from solver.base.bundled import resource

TOWN = resource("alderwick.osm.pbf").read_bytes()
REGIONS = [
    ("europe", "Europe", None),
    ("northland", "Northland", "europe"),
    ("alderwick", "Älderwick<br />(Alder Town)", "northland"),
    ("north-america", "North America", None),
    ("us", "United States of America", "north-america"),
    ("us/new-york", "us/new-york", "north-america"),
]


@cache
def _reserved_port():
    """It is bound and never listens, so that nothing else can answer on it."""
    (reserved := socket.socket()).bind(("127.0.0.1", 0))
    return reserved


def closed_address():
    return f"https://127.0.0.1:{_reserved_port().getsockname()[1]}"


def make_certificate(folder, name="IP:127.0.0.1"):
    """Return a file with a certificate and its key."""
    if not shutil.which("openssl"):
        pytest.skip("needs the program openssl")
    key, certificate = folder / "key.pem", folder / "certificate.pem"
    options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=maps"
    files = ["-keyout", key, "-out", certificate, "-addext", f"subjectAltName={name}"]
    subprocess.run(["openssl", *options.split(), *files], check=True, capture_output=True)
    certificate.write_bytes(certificate.read_bytes() + key.read_bytes())
    return certificate


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        site, path = self.server, self.path
        site.requests.append((self.command, path, dict(self.headers)))
        id_ = path[1:].rpartition("-")[0]
        content = site.maps.get(id_)
        if path in site.pages:
            self.send(*site.pages[path])
        elif path == "/index-v1-nogeom.json":
            self.send(200, site.index())
        elif path.endswith("-latest.osm.pbf"):
            self.send(302, b"", {"Location": site.address + path.replace("latest", "260101")})
        elif content is None:
            self.send(200, b"", {"Content-Length": 4_400_000_000})
        elif path.endswith(".md5"):
            self.send(200, f"{hashlib.md5(content).hexdigest()}  {path[1:-4]}\n".encode())
        elif site.resumes and (wanted := self.headers["Range"]):
            self.send(206, content[int(wanted.removeprefix("bytes=")[:-1]) :], is_map=True)
        else:
            self.send(200, content, is_map=True)

    do_HEAD = do_GET

    def send(self, status, body, headers=None, is_map=False):
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | (headers or {})).items():
            self.send_header(name, value)
        self.end_headers()
        if self.command == "GET":
            with suppress(OSError):
                for piece in self.server.pieces(body) if is_map else [body]:
                    self.wfile.write(piece)


class Site(ThreadingHTTPServer):
    """Regions that are not in `maps` are too large. `pages` overrides the answer for a path."""

    def __init__(self, certificate, port=0):
        super().__init__(("127.0.0.1", port), Handler)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate)
        self.socket = context.wrap_socket(self.socket, server_side=True)
        self.address = f"https://127.0.0.1:{self.server_port}"
        self.regions, self.maps = REGIONS, {"alderwick": TOWN}
        self.pages, self.requests = {}, []
        self.resumes = True
        self.pieces = lambda body: [body]

    def index(self):
        entries = (
            {"id": id_, "name": name, "urls": {"pbf": f"{self.address}/{id_}-latest.osm.pbf"}}
            | ({"parent": parent} if parent else {})
            for id_, name, parent in self.regions
        )
        features = [{"type": "Feature", "properties": entry} for entry in entries]
        return json.dumps({"type": "FeatureCollection", "features": features}).encode()

    def ranges(self):
        return [headers["Range"] for *_, headers in self.requests if "Range" in headers]


@contextmanager
def serving(certificate, port=0):
    with Site(certificate, port) as site:
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield site
        finally:
            site.shutdown()
