"""The reports of online quizzes, turned into plain tables of answers."""

from examgen.exams.record import Record
from examgen.exchange.reports import canvas, google, moodle
from examgen.listener import Warn
from examgen.reading.files.table import Table


def translate(table: Table, record: Record, warn: Warn) -> Table:
    """A quiz report as a wide table with the same row numbers; any other table as it is.

    Where the LMS drew a question's numbers, the column `Q1.variant` has the code of a paper with those numbers, or `?`.
    Raises ExamgenError if the report does not say which question or numbers the answers are for.
    """
    if report := moodle.find_report(table):
        return moodle.translate(report, record, warn)
    if canvas.is_report(table):
        return canvas.translate(table, record, warn)
    return google.without_scores(table)
