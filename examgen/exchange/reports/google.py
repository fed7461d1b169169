"""Google Forms in quiz mode, which follows each question with a column of scores and one of feedback."""

from dataclasses import replace

from examgen.reading.files.table import Table


def without_scores(table: Table) -> Table:
    """The table without the two columns, such as `X [Score]` and `X [Feedback]`, after each question `X`."""
    header = table.header
    extra: set[int] = set()
    for index, heading in enumerate(header[:-2]):
        following = (index + 1, index + 2)
        is_headed_so = all(header[at].startswith(f"{heading} [") and header[at].endswith("]") for at in following)
        # The rows of a grid question have such headings too, but a score is `4.00 / 5` or `-- / 5`.
        if is_headed_so and all("/" in cell for cell in table.columns[index + 1] if cell):
            extra.update(following)
    if not extra:
        return table
    kept = [index for index in range(len(header)) if index not in extra]
    return replace(table, header=[header[index] for index in kept], columns=[table.columns[index] for index in kept])
