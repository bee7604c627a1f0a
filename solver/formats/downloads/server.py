"""Talks to the one server of maps, over a connection whose certificate is verified."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple
from urllib.error import URLError
from urllib.parse import quote, urljoin, urlsplit

from solver.base.deferred import DeferredModule
from solver.base.errors import InputError, quoted
from solver.formats.downloads.regions import Region, read_regions
from solver.version import __version__

if TYPE_CHECKING:
    import ssl
    from http import client
    from urllib import request

    import certifi
else:
    ssl, certifi = DeferredModule("ssl"), DeferredModule("certifi")
    client, request = DeferredModule("http.client"), DeferredModule("urllib.request")

USUAL_ADDRESS = "https://download.geofabrik.de/"
ADDRESS_VARIABLE = "QTSP_MAP_SERVER"
_INDEX = "index-v1-nogeom.json"
_LOOPBACK = ("127.0.0.1", "::1", "localhost")
_REDIRECTS = (301, 302, 303, 307, 308)
_MOST_REDIRECTS = 5
_MOST_INDEX_BYTES = 20_000_000
_TIMEOUT_SECONDS = 30


class ServerError(InputError):
    """The server cannot be reached, or gives no usable answer. A browser may still get the map."""


class Refused(ServerError):
    """The server answers with an error."""


class Offer(NamedTuple):
    """This is the file that the server has for a region today."""

    region: Region
    url: str
    size: int


def trusting_context() -> "ssl.SSLContext":
    """Trust the system's authorities, and Mozilla's where an executable cannot find those."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


class MapServer:
    """Making one connects to nothing, and no method connects to another host."""

    def __init__(self, address: str | None = None) -> None:
        address = address or os.environ.get(ADDRESS_VARIABLE) or USUAL_ADDRESS
        self.address = address.rstrip("/") + "/"
        try:
            self._parts = parts = urlsplit(self.address)
            self._is_local = parts.hostname in _LOOPBACK
            is_safe = parts.scheme == "https" or (parts.scheme == "http" and self._is_local)
            is_usable = is_safe and parts.hostname and parts.port != 0
        except ValueError:
            is_usable = False
        if not is_usable:
            raise InputError(
                f"{quoted(address, 80)} is no address for maps. Set {ADDRESS_VARIABLE} to one "
                "that starts with https://, or remove it."
            )
        self.name = parts.netloc

    def regions(self) -> list[Region]:
        """Fetch the list of regions."""
        with self.answer(self.address + _INDEX) as answer:
            content = answer.read(_MOST_INDEX_BYTES)
        try:
            return read_regions(content)
        except ValueError:
            raise ServerError(f"{self.name} sent no list of regions. Try again later.") from None

    def link(self, region: Region) -> str:
        """Return the address of a region's map. A mirror's list may name the original's files."""
        with self._wording_faults():
            parts = urlsplit(urljoin(self.address, region.url))
        if parts.netloc == self.name:
            return parts._replace(scheme=self._parts.scheme).geturl()
        return self.address + parts.path.lstrip("/")

    def offer(self, region: Region) -> Offer:
        """Ask for the size of a region's map, and for the dated file behind its address."""
        try:
            return self._offer(region, "HEAD")
        except Refused:  # not every server knows HEAD
            return self._offer(region, "GET")

    def _offer(self, region: Region, method: str) -> Offer:
        with self.answer(self.link(region), method) as answer:
            if (size := int(answer.headers.get("Content-Length", 0))) <= 0:
                raise ServerError(f"{self.name} does not say how large this map is.")
            return Offer(region, answer.url, size)

    @contextmanager
    def answer(self, url: str, method: str = "GET", first_byte: int = 0) -> Iterator[Any]:
        """Open an address. Any fault of the connection, also in reading, is a `ServerError`."""
        headers = {"User-Agent": f"QTSP/{__version__}"}
        if first_byte:
            headers["Range"] = f"bytes={first_byte}-"
        with self._wording_faults():
            for _ in range(_MOST_REDIRECTS):
                asked = request.Request(quote(url, "%/:?=&[]~+"), headers=headers, method=method)
                with self._opener.open(asked, timeout=_TIMEOUT_SECONDS) as answer:
                    if answer.status in (200, 206):
                        yield answer
                        return
                    if answer.status not in _REDIRECTS:
                        break
                    url = self._redirected(urljoin(url, answer.headers.get("Location", "")))
            raise Refused(f"{self.name} answers with the error {answer.status}. Try again later.")

    def _redirected(self, url: str) -> str:
        parts = urlsplit(url)
        if parts.netloc != self.name:
            raise ServerError(
                f"{self.name} passes this on to {quoted(parts.netloc, 80)}, and QTSP connects "
                "only to the server that it has named."
            )
        return parts._replace(scheme=self._parts.scheme).geturl()

    @cached_property
    def _opener(self) -> "request.OpenerDirector":
        """It follows no redirect by itself, and opens no address of a file."""
        opener = request.OpenerDirector()
        opener.add_handler(request.ProxyHandler({} if self._is_local else None))
        opener.add_handler(request.HTTPHandler())
        opener.add_handler(request.HTTPSHandler(context=trusting_context()))
        return opener

    @contextmanager
    def _wording_faults(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (OSError, client.HTTPException, ValueError) as error:
            cause = error.reason if isinstance(error, URLError) else error
            if isinstance(cause, ssl.SSLCertVerificationError):
                text = (
                    f"The certificate of {self.name} cannot be trusted ({cause.verify_message}), "
                    "so nothing was downloaded. Check this computer's date, or try another network."
                )
            elif isinstance(cause, OSError):
                text = f"There is no connection to {self.name}. Check the network, and try again."
            else:
                text = f"{self.name} gives an answer that cannot be read. Try again later."
            raise ServerError(text) from None
