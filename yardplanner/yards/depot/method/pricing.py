"""The most profitable ways to fill each track, found by labelling the blocks in order of entry.

A label is a set of blocks, each with its way, that can share a track. All labels of all tracks are
extended together, as arrays. One is dropped when even the best completion could not be worth it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplanner.yards.depot.method.problem import Choice, Floats

Ints = NDArray[np.intp]
Filling = tuple[int, tuple[int, ...]]
"""A track and its nodes. A node is four times a block's index plus its way."""

_CELLS = 96
"""The longest track is so many cells long in the knapsacks that bound a completion."""
_STEP_WORK = 700
"""A step takes as long as this many labels, whatever their number."""
_FEW = 300
"""With no more labels than this, merging those that are alike takes longer than it saves."""


class Priced(NamedTuple):
    fillings: list[Filling]
    most: Floats
    """For each track, a profit that no filling exceeds."""
    is_complete: bool
    """Whether no label had to be dropped for want of room."""


class _Labels(NamedTuple):
    track: Ints
    profit: Floats
    depth: Ints
    nodes: Ints
    """A column for each label, filled up with the node that stands for none."""

    def only(self, kept: NDArray[np.bool_] | Ints) -> "_Labels":
        return _Labels(self.track[kept], self.profit[kept], self.depth[kept], self.nodes[:, kept])


class Pricing:
    def __init__(
        self, choices: Sequence[Choice], lengths: Floats, is_over: Callable[[], bool]
    ) -> None:
        """The choices are in order of entry."""
        self._is_over = is_over
        self._rooms, self._none = lengths, 4 * len(choices)
        self.work = 0
        """Labels handled so far: a measure of time that is the same in every run."""
        starts, ends, self._lengths = (
            np.array([getattr(choice, name) for choice in choices], float)
            for name in ("start", "end", "length")
        )
        self._barred = _barred_ways(choices, starts, ends)
        self._loads = _by_node((ends > starts[:, None]) * self._lengths)
        """By block and node: the length that the node takes up when the block enters."""
        peaks, self._peak_of = _peaks(starts, ends, self._lengths)
        self._peak_loads = _by_node(
            ((starts <= peaks[:, None]) & (peaks[:, None] < ends)) * self._lengths
        )
        self._cell = float(lengths.max()) / _CELLS
        chance, nodes = np.random.default_rng(0), np.arange(self._none + 1)
        self._track_keys = chance.integers(1, 2**62, len(lengths))
        keys = chance.integers(1, 2**62, (2, self._none + 1)) * (nodes < self._none)
        self._block_keys = keys[0, nodes & ~3]
        # The side by which a block came is nothing to those that come after it.
        self._way_keys = keys[1, nodes & ~2]

    def best(self, profits: Floats, least: Floats, width: int, each: int) -> Priced:
        """Find so many fillings of each track that come near its least profit, or beat it.

        `profits` is by block, track and way. No more than `width` labels are kept at a time.
        """
        return self._label(np.where(profits > 1e-9, profits, -np.inf), least, width, each)

    def every(self, profits: Floats, least: Floats, width: int) -> Priced:
        """List all fillings that beat their track's least profit, or none if there are too many."""
        return self._label(profits, least, width, None)

    def _label(self, profits: Floats, least: Floats, width: int, each: int | None) -> Priced:
        count = len(self._rooms)
        labels = _Labels(
            np.arange(count),
            np.zeros(count),
            np.zeros(count, np.intp),
            np.full((1, count), self._none),
        )
        future = self._knapsacks(np.maximum(profits.max(axis=2), 0))
        found, bar, missed = [labels], least + 1e-7, np.full(count, -np.inf)
        slack = 0.1 * least if each else 0
        for block in np.flatnonzero(profits.max(axis=(1, 2)) > -np.inf).tolist():
            if self._is_over():
                return Priced([], np.full(count, np.inf), False)
            longer = self._extended(labels, block, profits[block])
            found.append(longer.only(longer.profit > (bar - slack)[longer.track]))
            if each:
                np.maximum.at(bar, found[-1].track, found[-1].profit)
            elif sum(len(part.track) for part in found) > width:
                return Priced([], bar, False)
            labels = _joined([labels, longer], self._none)
            self.work += len(labels.track) + _STEP_WORK
            hope = labels.profit + self._completions(labels, block + 1, future)
            kept = np.flatnonzero(hope > bar[labels.track])
            if len(kept) > _FEW and block + 1 < len(profits):
                keys = self._way_keys * (self._loads[block + 1] > 0)
                keys += 0 if each else self._block_keys
                kept = kept[self._distinct(labels.only(kept), keys)]
            if len(kept) > width and not each:
                return Priced([], bar, False)
            if len(kept) > width:
                order = kept[np.argsort((bar[labels.track] - hope)[kept], kind="stable")]
                kept, lost = order[:width], order[width:]
                np.maximum.at(missed, labels.track[lost], hope[lost])
            labels = labels.only(kept)
        fillings = self._fillings(_joined(found, self._none), each)
        return Priced(fillings, np.maximum(bar, missed), bool((missed <= bar).all()))

    def _extended(self, labels: _Labels, block: int, profits: Floats) -> _Labels:
        some = np.flatnonzero(profits.max(axis=1)[labels.track] > -np.inf)
        load = self._loads[block][labels.nodes[:, some]].sum(axis=0) + self._lengths[block]
        some = some[load <= self._rooms[labels.track[some]]]
        barred = np.bitwise_or.reduce(self._barred[block][labels.nodes[:, some]], axis=0)
        offered = (profits > -np.inf)[labels.track[some]]
        index, way = np.nonzero(offered & (barred[:, None] >> np.arange(4) & 1 == 0))
        track, profit, depth, nodes = labels.only(some[index])
        if len(depth) and depth.max() == len(nodes):
            nodes = np.vstack([nodes, np.full(len(depth), self._none)])
        nodes[depth, np.arange(len(depth))] = 4 * block + way
        return _Labels(track, profit + profits[track, way], depth + 1, nodes)

    def _knapsacks(self, profits: Floats) -> list[tuple[Floats, ...]]:
        """From each block on, and for each peak: the most profit by track and free cells."""
        tables = [np.zeros((len(self._rooms), _CELLS + 2))] * len(self._peak_loads)
        found = [tuple(tables)]
        for block in reversed(range(len(profits))):
            peak, cells = self._peak_of[block], int(self._lengths[block] / self._cell)
            if cells <= _CELLS and profits[block].any():
                table = tables[peak].copy()
                taken = tables[peak][:, : _CELLS + 2 - cells] + profits[block][:, None]
                np.maximum(table[:, cells:], taken, out=table[:, cells:])
                tables[peak] = table
            found.append(tuple(tables))
        return found[::-1]

    def _completions(self, labels: _Labels, block: int, future: list[tuple[Floats, ...]]) -> Floats:
        hope = np.zeros(len(labels.track))
        for peak in np.unique(self._peak_of[block:]):
            free = self._rooms[labels.track] - self._peak_loads[peak][labels.nodes].sum(axis=0)
            hope += future[block][peak][labels.track, (free / self._cell + 1e-9).astype(np.intp)]
        return hope

    def _distinct(self, labels: _Labels, keys: Ints) -> Ints:
        """Of the labels of one track whose nodes have the same keys, return the best."""
        state = keys[labels.nodes].sum(axis=0) + self._track_keys[labels.track]
        order = np.argsort(-labels.profit, kind="stable")
        return order[np.unique(state[order], return_index=True)[1]]

    def _fillings(self, labels: _Labels, each: int | None) -> list[Filling]:
        labels = labels.only(labels.depth > 0)
        labels = labels.only(self._distinct(labels, self._block_keys))
        labels = labels.only(np.lexsort((-labels.profit, labels.track)))
        if each:
            place = np.arange(len(labels.track)) - np.searchsorted(labels.track, labels.track)
            labels = labels.only(place < each)
        columns = zip(
            labels.track.tolist(), labels.depth.tolist(), labels.nodes.T.tolist(), strict=True
        )
        return [(track, tuple(nodes[:depth])) for track, depth, nodes in columns]


def _joined(parts: Sequence[_Labels], none: int) -> _Labels:
    tracks, profits, depths, tables = zip(*parts, strict=True)
    nodes, at = np.full((max(map(len, tables)), sum(map(len, tracks))), none), 0
    for table in tables:
        nodes[: len(table), at : at + table.shape[1]] = table
        at += table.shape[1]
    return _Labels(np.concatenate(tracks), np.concatenate(profits), np.concatenate(depths), nodes)


def _by_node(by_block: Floats) -> Floats:
    return np.pad(by_block.repeat(4, axis=1), ((0, 0), (0, 1)))


def _barred_ways(choices: Sequence[Choice], starts: Floats, ends: Floats) -> NDArray[np.uint8]:
    """By block and earlier node: the block's ways, a bit for each, that the node rules out."""
    way = np.arange(4)
    shut_in = (way[:, None] & 1) == (way >> 1)
    runs_through = np.broadcast_to((way & 1) != (way >> 1), (4, 4))
    by_who_leaves_first = np.array([shut_in, shut_in & runs_through, runs_through]) @ (1 << way)
    order = (ends >= ends[:, None]).astype(int) + (ends > ends[:, None])
    barred = by_who_leaves_first[order] * (ends > starts[:, None])[:, :, None]
    sources, targets, sizes = np.array([choice.block for choice in choices]).T
    for firsts in (sources, targets):
        lasts = np.where(firsts < 0, firsts, firsts + sizes)
        barred[(firsts < lasts[:, None]) & (firsts[:, None] < lasts)] = 0b1111
    return np.pad(barred.reshape(len(choices), -1), ((0, 0), (0, 1))).astype(np.uint8)


def _peaks(starts: Floats, ends: Floats, lengths: Floats) -> tuple[Floats, Ints]:
    """Choose the fullest moments until every block is there at one, and give each block its own."""
    there = (starts <= starts[:, None]) & (starts[:, None] < ends)
    there |= np.eye(len(starts), dtype=bool)
    peak_of, peaks = np.full(len(starts), -1), list[float]()
    while (left := peak_of < 0).any():
        fullest = int((there @ (lengths * left)).argmax())
        peak_of[there[fullest] & left] = len(peaks)
        peaks.append(starts[fullest])
    return np.array(peaks), peak_of
