"""Finds a region on the server of maps by its name, and downloads its map."""

import html
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QProgressBar,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from qtsp_gui.desktop import host
from qtsp_gui.dialogs import messages
from qtsp_gui.jobs.abandonable import AbandonableJob
from qtsp_gui.style.widgets import boxed, column, label, row
from solver import InputError
from solver.base.errors import quoted
from solver.formats.downloads import kept
from solver.formats.downloads.download import download, refusal, size_text
from solver.formats.downloads.regions import Region, parts_of, regions_named
from solver.formats.downloads.server import MapServer, Offer, ServerError

_SLOW_TO_OPEN_BYTES = 100_000_000
_SIZE_COLUMN = 2
_ID = Qt.ItemDataRole.UserRole


class RegionFinder(QWidget):
    downloaded = Signal(Path)
    started = Signal()
    stopped = Signal()
    """This follows a download that has ended without a map."""

    def __init__(self, server: MapServer) -> None:
        super().__init__()
        self._server = server
        self._regions: dict[str, Region] = {}
        self._offers: dict[Region, Offer] = {}
        self._loading: Offer | None = None
        self.job = AbandonableJob(self)
        self.promise = label(
            f"Maps come free from {server.name}. QTSP does not connect to that server until you "
            "press Search, and sends it nothing about your stops.",
            "note",
            wrap=True,
        )
        self.name = QLineEdit(placeholderText="A country, state or province", maxLength=200)
        self.name.setAccessibleName("Name of a region")
        self.search_button = QPushButton("&Search", autoDefault=False)
        self.list = QTreeWidget()
        self.list.setAccessibleName("Regions")
        self.list.setHeaderLabels(["Region", "Part of", "Size"])
        self.list.header().setStretchLastSection(False)
        self.list.header().setDefaultSectionSize(150)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.setColumnWidth(_SIZE_COLUMN, 80)
        self.status, self.link = label(wrap=True), label(wrap=True)
        self.status.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.link.setTextFormat(Qt.TextFormat.RichText)
        self.link.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self.link.linkActivated.connect(host.open_in_browser)
        self.bar = QProgressBar(maximum=1000, textVisible=False)
        self.bar.setAccessibleName("Download")
        self.stop_button = QPushButton("S&top", autoDefault=False)
        self.download_button = QPushButton(autoDefault=False)
        self._search = boxed(row(self.name, self.search_button))
        last = row(self.status, self.stop_button, self.download_button, stretch=(1, 0, 0))
        parts = self.promise, self._search, self.list, self.bar, boxed(last), self.link
        self.setLayout(column(*parts, spacing=6, stretch=(0, 0, 1, 0, 0, 0)))

        self.name.returnPressed.connect(self.search)
        self.name.textEdited.connect(self._list_regions)
        self.search_button.clicked.connect(self.search)
        self.list.currentItemChanged.connect(self._ask_for_size)
        self.list.itemExpanded.connect(self._list_parts)
        self.download_button.clicked.connect(self._download)
        self.stop_button.clicked.connect(self._stop)
        self.job.progressed.connect(self._show_progress)
        self.job.failed.connect(self._show_failure)
        self._say("Type where your stops are, and press Search.")

    def search(self) -> None:
        """Fetch the list of regions, unless it is here, and show those with the typed name."""
        if self._regions:
            self._choose_first()
        else:
            server = self._server
            self.job.start(lambda _: server.regions(), self._take_regions)
            self._say(f"Asking {server.name} for its regions…")

    def _take_regions(self, regions: list[Region]) -> None:
        self._regions = {region.id: region for region in regions}
        self._choose_first()

    def _choose_first(self) -> None:
        if self._list_regions() and (first := self.list.topLevelItem(0)):
            self.list.setCurrentItem(first)

    def _list_regions(self) -> bool:
        """Return whether a region has the typed name. If none has, all can be looked through."""
        if not self._regions:
            return False
        regions, typed = list(self._regions.values()), self.name.text().strip()
        found = regions_named(typed, regions)
        self.job.abandon()
        self.list.clear()
        self.list.addTopLevelItems([*map(self._item, found or parts_of("", regions))])
        self._say(
            f"No region is called {quoted(typed)}. Few towns have a map of their own, so type the "
            "country or state, or look through the list."
            if typed and not found
            else "Choose the smallest region that has all your stops."
        )
        return bool(found)

    def _item(self, region: Region) -> QTreeWidgetItem:
        parent, offer = self._regions.get(region.parent), self._offers.get(region)
        size = size_text(offer.size) if offer else ""
        item = QTreeWidgetItem([region.name, parent.name if parent else "", size])
        item.setData(0, _ID, region.id)
        if parts_of(region.id, self._regions.values()):
            item.setChildIndicatorPolicy(item.ChildIndicatorPolicy.ShowIndicator)
        return item

    def _list_parts(self, item: QTreeWidgetItem) -> None:
        if not item.childCount():
            item.addChildren(
                [*map(self._item, parts_of(item.data(0, _ID), self._regions.values()))]
            )

    @property
    def _chosen(self) -> Region | None:
        item = self.list.currentItem()
        return self._regions[item.data(0, _ID)] if item else None

    def _ask_for_size(self, item: QTreeWidgetItem | None) -> None:
        self.job.abandon()
        if item is None:
            return
        item.setExpanded(True)
        region = self._regions[item.data(0, _ID)]
        if offer := self._offers.get(region):
            self._take_offer(item, offer)
        else:
            server = self._server
            self.job.start(lambda _: server.offer(region), partial(self._take_offer, item))
            self._say(f"Asking for the size of {region.name}…")

    def _take_offer(self, item: QTreeWidgetItem, offer: Offer) -> None:
        self._offers[offer.region] = offer
        size = size_text(offer.size)
        item.setText(_SIZE_COLUMN, size)
        text = f"The map of {offer.region.name} is {size}."
        if reason := refusal(offer):
            smaller = "a smaller region, or open a file of your town from extract.bbbike.org"
            text = f"{reason} Choose {'one of its parts' if item.childCount() else smaller}."
        elif have := _bytes_downloaded(offer.region):
            text += f" {size_text(have)} of it is here already."
        elif offer.size > _SLOW_TO_OPEN_BYTES:
            text += " It takes minutes to open the first time."
            text += " One of its parts is quicker." if item.childCount() else ""
        self._say(text)

    def _download(self) -> None:
        if (region := self._chosen) and (offer := self._offers.get(region)):
            self._loading = offer
            self.job.start(partial(download, self._server, offer), self.downloaded.emit)
            self._say("")
            self._show_progress(0)
            self.stop_button.setFocus()
            self.started.emit()

    def _show_progress(self, share: float) -> None:
        if offer := self._loading:
            self.bar.setValue(round(share * self.bar.maximum()))
            done = f"{size_text(share * offer.size)} of {size_text(offer.size)}"
            text = f"Downloading {offer.region.name}: {done}"
            self.status.setText(text if share < 1 else "Checking the checksum…")

    def _stop(self) -> None:
        self.job.abandon()
        self._end_download()
        self._say("Stopped. What has arrived is kept, so you can resume now or later.")

    def _end_download(self) -> None:
        if self._loading:
            self._loading = None
            self.stopped.emit()

    def _show_failure(self, error: Exception) -> None:
        self._end_download()
        link = self._server.address if isinstance(error, ServerError) else ""
        with suppress(ServerError):
            link = self._server.link(self._chosen) if link and self._chosen else link
        self._say(str(error) if isinstance(error, InputError) else "", link)
        if not isinstance(error, InputError):
            messages.show_failure(self, error)

    def _say(self, text: str, link: str = "") -> None:
        """Show a sentence, and the controls that can be used now."""
        self.status.setText(text)
        self.link.setText(
            f'You can also get the map in a browser, at <a href="{html.escape(link)}">'
            f"{html.escape(link[:150])}</a>. Then press <b>Open a map file</b>."
        )
        self.link.setVisible(bool(link))
        is_loading, region = self._loading is not None, self._chosen
        offer = self._offers.get(region) if region else None
        for widget in (self._search, self.list):
            widget.setEnabled(not is_loading)
        for widget in (self.bar, self.stop_button):
            widget.setVisible(is_loading)
        self.download_button.setVisible(not is_loading)
        self.download_button.setEnabled(offer is not None and not refusal(offer))
        self.download_button.setText(
            "&Resume" if region and _bytes_downloaded(region) else "&Download"
        )


def _bytes_downloaded(region: Region) -> int:
    with suppress(OSError):
        return sum(path.stat().st_size for path in kept.unfinished_of(region))
    return 0
