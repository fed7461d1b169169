"""How much input is accepted. Each limit is well above 100,000 students with 45 items each."""

FILE_BYTES = 500_000_000
UNPACKED_BYTES = 1_000_000_000  # of an XLSX or ODS workbook
ROWS = 10_000_000
COLUMNS = 2_000
CELLS = 60_000_000  # rows × columns of a text table
WORKBOOK_CELLS = 12_000_000  # rows × columns of all sheets, the empty cells between included
CELL_LENGTH = 32_767  # what Excel allows

# Past these, one answer goes to review and the file is still read.
NUMBER_LENGTH = 120
FORMULA_LENGTH = 400
FORMULA_DEPTH = 20
FORMULA_EXPONENT = 20
