"""The settings that say how a file is read. They are not kept with its scenario."""

from yardplanner.tables.cells import Choice, Name, Number, Time
from yardplanner.tables.clocks import DECIMAL_HOURS, HOURS_AND_MINUTES
from yardplanner.tables.columns import Column

DATE_ORDER = Column(
    "Date order",
    Choice(("day first", "month first"), (("dmy", "day first"), ("mdy", "month first"))),
    "How a date such as 03/04/2027 is read.",
)
DECIMAL_MARK = Column(
    "Decimal mark",
    Choice(("point", "comma"), (("dot", "point"),)),
    "Which of 1.428 and 1,428 is less than two.",
)
TIME_NUMBERS = Column(
    "Time numbers", Choice((DECIMAL_HOURS, HOURS_AND_MINUTES)), "Whether 6.3 is 06:18 or 06:30."
)
FIRST_DAY = Column("First day", Time(), "The date on which a timetable of times of day begins.")
DAYS = Column("Days", Number(whole=True, zero=False), "For how many days it is planned.")
ENCODING = Column(
    "Encoding", Name(), "The code page of CSV files that are not in Unicode, such as cp1250."
)
READING_SETTINGS = (DATE_ORDER, DECIMAL_MARK, TIME_NUMBERS, FIRST_DAY, DAYS, ENCODING)
