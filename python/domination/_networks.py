"""A network that the crate has read, and the way between its labels and the cells of the tables."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from . import _native
from ._graphs import CLIENTS, SITES, Source
from ._tables import Column, Table, as_list, is_a


def _is_list(cell: Any) -> bool:
    return isinstance(cell, list | set | frozenset) or is_a(cell, "numpy", "ndarray")


def _members(cell: Any) -> Iterable[Any]:
    is_list = not isinstance(cell, str) and _is_list(cell)
    members = as_list(cell) if is_list else []
    # A frozen set in an index is a label itself.
    return members if is_list and not isinstance(cell, frozenset) else [*members, cell]


class Labels:
    """Gives the caller's own cell for a label of the crate, which is text or a whole number."""

    def __init__(self, network: _native.Network, side: int, columns: list[Column]) -> None:
        self.network, self.side, self.columns = network, side, columns
        kinds = {getattr(getattr(column.plain, "dtype", None), "kind", "O") for column in columns}
        self.are_whole = kinds <= {"i", "u"}

    def __getitem__(self, key: int | str) -> Any:
        if not self.columns:
            return key
        if self.are_whole:
            return int(key)
        return key if isinstance(key, str) and key in self.texts else self.cells.get(key, key)

    @cached_property
    def texts(self) -> set[Any]:
        plain = (as_list(column.plain) for column in self.columns)
        own = (
            cells for cells, column in zip(plain, self.columns, strict=True) if not column.is_dated
        )
        return {cell for cells in own for cell in cells if isinstance(cell, str)}

    @cached_property
    def cells(self) -> dict[int | str, Any]:
        """The cell of every label."""
        spelled: dict[Any, Any] = {}
        for column in self.columns:
            if column.is_dated:
                spelled.update(zip(column.plain, as_list(column.own), strict=True))
            else:
                spelled.update(
                    (one, one) for cell in as_list(column.plain) for one in _members(cell)
                )
        keys = self.network.keys(list(spelled), self.side == CLIENTS)
        return {
            key: own for key, own in zip(keys, spelled.values(), strict=True) if key is not None
        }


class Read(Source):
    """The network of a file or of `tables`: that of the sites, and that of the clients."""

    def __init__(self, network: _native.Network, tables: Sequence[Table | None]) -> None:
        self.network, self.tables = network, tables
        columns = [self._column(side) for side in (SITES, CLIENTS)]
        if not network.has_sides:
            both = columns[: 1 if network.origins[SITES] == network.origins[CLIENTS] else 2]
            self.own = [Labels(network, SITES, [column for column in both if column])] * 2
        else:
            self.own = [
                Labels(network, side, [column] if column else [])
                for side, column in enumerate(columns)
            ]

    def _column(self, side: int) -> Column | None:
        table, origin = self.tables[side], self.network.origins[side]
        if table is None or origin is None:
            return None
        if origin == "header":
            return Column.of(table.names or range(len(table.columns)))
        if origin == "index":
            return table.index
        return table.columns[int(origin)]

    def native(self, edge_values: str | None) -> Any:
        return "network", self.network

    @cached_property
    def _dates(self) -> dict[Any, str]:
        columns = (column for labels in self.own for column in labels.columns if column.is_dated)
        return {
            own: text
            for column in columns
            for own, text in zip(as_list(column.own), column.plain, strict=True)
        }

    def key(self, label: Any) -> int | str:
        return self._dates.get(label) or str(label)

    def decoders(self) -> Sequence[Any]:
        return self.own

    def vertices(self, side: int) -> Sequence[Any] | None:
        labels = self.own[side]
        return list(labels.cells.values()) if labels.columns else self.order(side)

    def _rows(self, side: int) -> Sequence[Any] | None:
        """The label in each row, or above each column of a matrix."""
        table, column = self.tables[side], self._column(side)
        if table is None or self.network.origins[side] is None:
            return None
        return range(table.rows) if column is None else as_list(column.own)

    def order(self, side: int) -> Sequence[Any] | None:
        # The ends of edges and the members of sets have none.
        rows = self._rows(side) if self.network.is_ordered else None
        is_cells = self.network.origins[side] not in ("index", "header")
        return None if rows and is_cells and _is_list(rows[0]) else rows

    def aligned(self, name: str, series: Any, side: int) -> Iterable[tuple[Any, Any]]:
        """A series is about the rows of the frame if it has the frame's index, and else about labels."""
        table, origin, rows = self.tables[side], self.network.origins[side], self._rows(side)
        if table is None or table.frame is None or rows is None or origin == "header":
            return super().aligned(name, series, side)
        index, frame = series.index, table.frame
        if self.order(side) is None:
            is_column = series.name in frame.columns and series.equals(frame[series.name])
            by_row = is_column and self.network.has_sides
        elif origin == "index":
            by_row = table.index is None and index.equals(frame.index)
        elif table.names and index.name == table.names[int(origin or 0)]:
            by_row = False
        elif not (by_row := index.equals(frame.index)) and index.is_unique:
            by_row, by_label = frame.index.isin(index).all(), index.isin(rows).all()
            if by_row and by_label and list(frame.index) != rows:
                raise ValueError(
                    f"the index of {name} may be that of the frame or hold the labels of the "
                    "vertices; pass a column's name, or a dict from labels"
                )
            series = series.reindex(frame.index) if by_row else series
        return zip(rows, series, strict=True) if by_row else super().aligned(name, series, side)
