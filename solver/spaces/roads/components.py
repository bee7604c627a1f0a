"""Finds the parts of a network within which every street can be reached from every other."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Flags, Ints
from solver.spaces.roads.graph import Lists
from solver.spaces.roads.network import Network
from solver.spaces.roads.search import strong_components

NO_COMPONENT = -1


class Components(NamedTuple):
    of_links: Ints
    """This is each link's largest component, or `NO_COMPONENT` if no way leads back to it."""
    sizes: Ints
    is_private: Flags
    """This tells for each link whether the way to it crosses private ground."""

    @classmethod
    def of(cls, network: Network) -> "Components":
        of_links, sizes = _link_components(network, network.forward.lists)
        public, public_sizes = _link_components(network, network.public_turns())
        # Of each component, the largest part that hangs together by public streets
        order = np.argsort(np.where(public < 0, 0, public_sizes[public]), kind="stable")
        main_parts = np.zeros(len(sizes) + 1, dtype=np.int32)
        main_parts[of_links[order]] = public[order]
        return cls(of_links, sizes, (public < 0) | (public != main_parts[of_links]))


def _link_components(network: Network, turns: Lists) -> tuple[Ints, Ints]:
    labels = strong_components(turns).astype(np.int32)
    origins = labels.repeat(np.diff(turns.firsts))
    sizes = np.bincount(origins[origins == labels[turns.items]], minlength=len(labels))
    order = np.argsort(sizes[labels], kind="stable")
    of_links = np.zeros(len(network.links.firsts), dtype=np.int32)
    of_links[network.state_arcs[order] // 2] = labels[order]
    return np.where(sizes[of_links] > 0, of_links, NO_COMPONENT), sizes.astype(np.int32)
