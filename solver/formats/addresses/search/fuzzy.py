"""The parts of rapidfuzz that the search uses. Most commands never load them."""

from typing import TYPE_CHECKING

from solver.base.deferred import DeferredModule

__all__ = ["OSA", "LCSseq", "Prefix", "process"]

if TYPE_CHECKING:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA, LCSseq, Prefix
else:
    process = DeferredModule("rapidfuzz.process")
    OSA = DeferredModule("rapidfuzz.distance.OSA")
    LCSseq = DeferredModule("rapidfuzz.distance.LCSseq")
    Prefix = DeferredModule("rapidfuzz.distance.Prefix")
