"""The limits of docs/format.md. They bound the memory that a file can demand."""

MAX_TEXT = 64 << 20  # characters, without the lines that hold one chunk each
MAX_CONTAINERS = 4 << 20  # the characters [, { and " in that text
MAX_DIGITS = 4300
MAX_CHUNK = 4 << 20
MAX_PIECE = 16 << 20

MAX_QUBITS = 1 << 17
MAX_ROWS = 1 << 18
MAX_ONES = 1 << 24
MAX_P = 1 << 16
MAX_J = 8
MAX_PIVOT_BITS = (1 << 33) + (1 << 17)  # held by one elimination: enough for MAX_QUBITS pivots of a square matrix

MAX_FAULTS = 1 << 22
MAX_DETECTORS = 1 << 22
MAX_OBSERVABLES = 1 << 16
MAX_FAULT_ONES = 1 << 25

MAX_COLUMNS = MAX_FAULTS  # of any problem
MAX_PROBLEM_ROWS = MAX_DETECTORS + MAX_ROWS
MAX_PROBLEM_ONES = MAX_FAULT_ONES
MAX_NESTING = 8
MAX_PARTS = 1 << 12

MAX_TRELLIS_BITS = 1 << 32  # in the sets of patterns of one sweep

MAX_SEARCH_SIZE = 1 << 20  # columns, and rows
MAX_WEIGHT = 255
MAX_SURCHARGE = (1 << 16) - 1
MAX_EARLY_SURCHARGE = 255  # in version 2
MAX_SYMMETRIES = 256
MAX_IMAGES = 1 << 18  # of roots of weight 2 or more
MAX_NULL_WORDS = 1 << 22  # with their images

MAX_LISTED = 1 << 18  # logicals of one list of a count
MAX_LISTED_ONES = 1 << 22

MAX_CYCLE_COLUMNS = 1 << 12  # of a problem under the Information sets rule
MAX_SYMBOLS = 32  # of a head, and of a tail
MAX_SEED_DIMENSION = 12
MAX_TAILS_TIMES_SITES = 1 << 29
