"""Data frames, arrays and geometries as named columns. None of their libraries is imported here."""

import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

_POINT, _POLYGON, _MULTIPOINT, _MULTIPOLYGON = 0, 3, 4, 6


def is_a(item: object, module: str, *names: str) -> bool:
    """Whether `item` is of one of these classes. A library that was never imported made none."""
    library = sys.modules.get(module)
    return any(isinstance(item, getattr(library, name, ())) for name in names)


def as_list(cells: Any) -> list[Any]:
    for method in ("tolist", "to_pylist", "to_list"):
        if hasattr(cells, method):
            return list(getattr(cells, method)())
    return list(cells)


@dataclass
class Column:
    own: Any
    """The caller's column."""
    plain: Any
    """The same as a NumPy array or a list."""
    is_dated: bool = False
    """Whether that holds the text of times, and not the cells themselves."""

    @classmethod
    def of(cls, cells: Any) -> "Column":
        kind = getattr(getattr(cells, "dtype", None), "kind", "O")
        if is_a(cells, "pandas", "Series", "Index"):
            if kind in "mM":
                return cls(cells, cells.astype(str).to_numpy(object), is_dated=True)
            is_numeric = kind in "biuf" and (kind == "f" or not cells.hasnans)
            if is_numeric and (plain := cells.to_numpy()).dtype.kind != "O":
                return cls(cells, plain)
            plain = cells.to_numpy(object, copy=True)
            plain[cells.isna()] = None
            return cls(cells, plain)
        if is_a(cells, "numpy", "ndarray"):
            return cls(cells, cells)
        name = str(getattr(cells, "type", getattr(cells, "dtype", ""))).lower()
        is_flat = name.removeprefix("large_").startswith(("int", "uint", "float", "double", "str"))
        if is_flat and "numpy" in sys.modules and not name.startswith("struct"):
            return cls(cells, sys.modules["numpy"].asarray(cells))
        return cls(cells, as_list(cells))

    def native(self) -> tuple[str, Any]:
        cells = self.plain
        kind = cells.dtype.kind if hasattr(cells, "dtype") else "O"
        if kind == "b":
            return "flags", cells.tobytes()
        if kind == "i" or (kind == "u" and not (cells >= 2**63).any()):
            return "integers", cells.astype("=i8", copy=False).tobytes()
        if kind == "f":
            name, code = ("singles", "=f4") if cells.itemsize == 4 else ("doubles", "=f8")
            return name, cells.astype(code, copy=False).tobytes()
        if is_a(next((cell for cell in cells if cell is not None), None), "shapely", "Geometry"):
            return "shapes", _shapes(cells)
        return "objects", as_list(cells)


def _shapes(cells: Any) -> Any:
    """Four doubles for each: 1 for a point, 2 for a polygon or else 0, and its x, y and z."""
    numpy, shapely = sys.modules["numpy"], sys.modules["shapely"]
    shapes = numpy.array(cells, object)
    kinds = shapely.get_type_id(shapes)
    areas = (kinds == _POLYGON) | (kinds == _MULTIPOLYGON)
    shapes[areas] = shapely.centroid(shapes[areas])
    lone = (kinds == _MULTIPOINT) & (shapely.get_num_geometries(shapes) == 1)
    shapes[~(areas | lone | (kinds == _POINT))] = None
    places, rows = shapely.get_coordinates(shapes, include_z=True, return_index=True)
    places[numpy.isnan(places[:, 2]), 2] = 0
    table = numpy.zeros((len(shapes), 4))
    table[rows, 0], table[rows, 1:] = 1 + areas[rows], places
    return table.tobytes()


@dataclass
class Table:
    """What the crate reads as it would a file."""

    rows: int
    columns: list[Column]
    names: list[Any] | None = None
    index: Column | None = None
    index_name: str = ""
    crs: tuple[str, bool, str | None] | None = None
    frame: Any = None
    """The pandas object behind it, by whose index a series is aligned."""

    def native(self) -> Any:
        names = None if self.names is None else [str(name) for name in self.names]
        index = None if self.index is None else self.index.native()
        columns = [column.native() for column in self.columns]
        return self.rows, columns, names, index, self.index_name, self.crs


def table_of(data: Any) -> Table | None:
    """`data` as a table, if it is a data frame or an array of two dimensions."""
    if is_a(data, "pandas", "DataFrame"):
        return _pandas(data)
    if is_a(data, "pandas", "Series") and not isinstance(next(iter(data), None), tuple):
        return _pandas(data.to_frame("value" if data.name is None else data.name), data)
    if is_a(data, "polars", "DataFrame"):
        return Table(len(data), [Column.of(cells) for cells in data.get_columns()], data.columns)
    if is_a(data, "pyarrow", "Table", "RecordBatch"):
        return _arrow(data)
    if is_a(data, "numpy", "ndarray") and data.dtype.names:
        return of_columns({name: data[name] for name in data.dtype.names})
    if is_a(data, "numpy", "ndarray") and data.ndim == 2:
        if is_a(data, "numpy.ma", "MaskedArray"):
            data = data.astype(float).filled(float("nan"))
        return Table(
            len(data), [Column.of(cells) for cells in sys.modules["numpy"].asarray(data).T]
        )
    return None


def of_columns(columns: Mapping[Any, Any]) -> Table:
    lengths = {len(cells) for cells in columns.values()}
    if len(lengths) != 1:
        raise ValueError("the columns differ in length")
    return Table(lengths.pop(), [Column.of(cells) for cells in columns.values()], list(columns))


def of_rows(rows: Sequence[Sequence[Any]], labels: Iterable[Any] | None = None) -> Table:
    """Rows of one length, without names."""
    columns = [Column.of(cells) for cells in zip(*rows, strict=True)]
    return Table(len(rows), columns, index=None if labels is None else Column.of(list(labels)))


def _pandas(frame: Any, series: Any = None) -> Table:
    own, index = frame if series is None else series, frame.index
    names = list(frame.columns)
    columns = [frame.iloc[:, place] for place in range(len(names))]
    # Only the active geometry of a GeoDataFrame gives the positions.
    crs, active = None, getattr(own, "active_geometry_name", None)
    if shapes := [place for place, cells in enumerate(columns) if cells.dtype.name == "geometry"]:
        chosen = next((place for place in shapes if names[place] == active), shapes[0])
        kept = [place for place in range(len(names)) if place == chosen or place not in shapes]
        crs = _crs(columns[chosen].array.crs)
        names, columns = [names[place] for place in kept], [columns[place] for place in kept]
    index_name = "" if index.name is None else str(index.name)
    if frame.columns.name is not None and series is None:
        index_name += f"\\{frame.columns.name}"
    if index.nlevels > 1 and (len(names) < 2 or any(index.names)):
        levels = [index.get_level_values(level) for level in range(index.nlevels)]
        columns = levels + columns
        names = [level.name or f"level_{place}" for place, level in enumerate(levels)] + names
        index = None
    elif not index_name and index.dtype.kind in "iu" and not index.is_unique:
        # `concat` leaves such row numbers, which label nothing.
        index = None
    is_bare = names == list(range(len(names))) and not index_name
    return Table(
        len(frame),
        [Column.of(cells) for cells in columns],
        None if is_bare else names,
        None if index is None else Column.of(index.to_flat_index()),
        index_name,
        crs,
        frame,
    )


def _crs(crs: Any) -> tuple[str, bool, str | None] | None:
    if crs is None:
        return None
    name = ":".join(crs.to_authority() or [crs.to_string()]).replace("OGC:CRS84", "EPSG:4326")
    return name, crs.is_geographic, next((axis.unit_name for axis in crs.axis_info), None)


def _arrow(data: Any) -> Table:
    table = Table(len(data), [Column.of(cells) for cells in data.columns], list(data.schema.names))
    # A table that was made from a pandas frame remembers its index.
    match (data.schema.pandas_metadata or {}).get("index_columns"):
        case [str(name)] if table.names and name in table.names:
            table.index = table.columns.pop(table.names.index(name))
            table.index_name = "" if name.startswith("__index_level_") else name
            table.names.remove(name)
        case [{"start": start, "stop": stop, "step": step}]:
            if len(rows := range(start, stop, step)) == len(data):
                table.index = Column.of(rows)
    return table
