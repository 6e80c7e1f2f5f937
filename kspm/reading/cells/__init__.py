"""Stage 1: from a file's bytes, or from a DataFrame, to cells."""

from kspm.reading.cells.csv_file import grids_of_csv
from kspm.reading.cells.decoding import decode
from kspm.reading.cells.formats import ZIP_SIGNATURE, refuse_other_formats
from kspm.reading.cells.grid import Grid
from kspm.reading.cells.json_file import grid_of_json
from kspm.reading.cells.xlsx_file import grids_of_xlsx
from kspm.reading.options import Options


def grids_in(data: bytes, suffix: str, options: Options) -> list[Grid]:
    """The places where the table may be: each sheet, or the text as each delimiter splits it."""
    refuse_other_formats(data)
    if data.startswith(ZIP_SIGNATURE):
        return grids_of_xlsx(data)
    text, is_windows_1252 = decode(data, options.encoding)
    if not text or text.isspace():
        raise ValueError("the file is empty")
    if suffix == ".json" or (suffix not in (".csv", ".tsv") and text.lstrip()[0] == "{"):
        return [grid_of_json(text, is_windows_1252, options)]
    return grids_of_csv(text, is_windows_1252)
