"""One module for each thing that a user asks examgen to do."""

from os import PathLike

Location = str | PathLike[str]
