"""Tables with one cell changed."""

import copy

from tests.support import values_of


def edited(table, row, **cells):
    rows = copy.deepcopy(values_of("multispecies")[table])
    rows[row] |= cells
    return {table: rows}
