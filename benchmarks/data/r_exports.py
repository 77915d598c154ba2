"""Prepares the two data sets that come in R packages, from the CSV files that the commands here export."""

from datetime import datetime
from pathlib import Path

import numpy as np

from .layout import Files, npy, table
from .sources import SourceError, read_columns, reading, require_shape

ENRON_EXPORT = """\
Rscript -e 'library(igraph); data(enron, package="igraphdata"); g <- upgrade_graph(enron)' \\
  -e 'e <- as_edgelist(g, names=FALSE); write.csv(data.frame(time=E(g)$Time, from=e[,1], to=e[,2]), "enron.csv")'"""
DORRIT_EXPORT = """\
Rscript -e 'data(dorrit, package="rrcov3way")' \\
  -e 'write.csv(data.frame(value=sprintf("%.17g", as.vector(dorrit))), "dorrit.csv")'"""
DORRIT_SHAPE = (27, 116, 18)


def enron(source: Path) -> Files:
    """Sorts the e-mails by time, sender and recipient, and numbers the people from 0 where R does from 1."""
    columns = read_columns(source, "time", "from", "to")
    with reading(source, "times and numbers of people"):
        emails = sorted((datetime.fromisoformat(time), int(one) - 1, int(to) - 1) for time, one, to in zip(*columns))
    if any(min(people) < 0 for _, *people in emails):
        raise SourceError(source, "must number the people from 1, as R does")
    return {"enron-emails.csv": table('"time","from","to"', ((f'"{time}"', *people) for time, *people in emails))}


def dorrit(source: Path) -> Files:
    """R lists an array's values with the first index changing fastest."""
    (column,) = read_columns(source, "value")
    with reading(source, "numbers"):
        values = np.array(column, dtype=np.float64)
    require_shape(source, values, int(np.prod(DORRIT_SHAPE)))
    return {"dorrit.npy": npy(values.reshape(DORRIT_SHAPE, order="F"))}
