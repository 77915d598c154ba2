"""Counts the inserts of a real PostgreSQL table, from the records of a real Debezium, by the recipe in the manual.

Usage: changes.py SCRATCH_FOLDER. Debezium's jars are in the folder's "jars".
"""

import glob
import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path

from harness.checking import wait_for
from harness.processes import EmbeddedBroker, Service, free_address, process
from harness.topics import consume, produce, seconds

FLATTENED = ["transforms=flat", "transforms.flat.type=io.debezium.transforms.ExtractNewRecordState",
             "transforms.flat.delete.tombstone.handling.mode=rewrite", "transforms.flat.add.fields=op"]
FORMS = {
    "typed": [],
    "bare": ["converter.schemas.enable=false"],
    "doubles": ["converter.schemas.enable=false", "decimal.handling.mode=double"],
    "flat": FLATTENED,
}

work = Path(sys.argv[1])
port = free_address().split(":")[1]
programs = Path(max(glob.glob("/usr/lib/postgresql/*/bin")))
# PostgreSQL refuses to run as root.
as_owner = ["setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups"] if os.geteuid() == 0 else []


def sql(statements: str) -> str:
    done = subprocess.run([programs / "psql", "-h127.0.0.1", f"-p{port}", "-Upostgres", "-At", "-c", statements], capture_output=True, text=True)
    if done.returncode != 0:
        raise ConnectionError(done.stderr)
    return done.stdout


def database() -> AbstractContextManager[subprocess.Popen]:
    (work / "database").mkdir()
    if as_owner:
        work.chmod(0o711)
        subprocess.run(["chown", "postgres", work / "database"], check=True)
    subprocess.run([*as_owner, programs / "initdb", "-Upostgres", "--no-sync", work / "database"], check=True, capture_output=True, cwd=work)
    settings = ["wal_level=logical", "timezone=America/New_York", f"port={port}", "listen_addresses=127.0.0.1", "unix_socket_directories="]
    return process(work / "database.log", *as_owner, str(programs / "postgres"), f"-D{work}/database", *(f"--{setting}" for setting in settings))


def capture(form: str) -> AbstractContextManager[subprocess.Popen]:
    return process(
        work / f"{form}.log", "java", "-XX:TieredStopAtLevel=1", "-cp", f"{work}/jars/*", ".ci/debezium/Capture.java", f"name={form}", "topic.prefix=shop",
        "connector.class=io.debezium.connector.postgresql.PostgresConnector", "plugin.name=pgoutput", f"slot.name={form}", f"publication.name={form}",
        "offset.storage=org.apache.kafka.connect.storage.FileOffsetBackingStore", f"offset.storage.file.filename={work}/{form}.offsets",
        "database.hostname=127.0.0.1", f"database.port={port}", "database.user=postgres", "database.password=none", "database.dbname=postgres", *FORMS[form])


def records(form: str) -> list[str]:
    return [line for line in (work / f"{form}.log").read_text().splitlines() if line.startswith("{")]


@contextmanager
def counting(form: str, *settings: str) -> Iterator[None]:
    """Sends a form's records to a topic of its name, and runs the recipe on that, with intervals of a second."""
    produce(broker, form, records(form), "-K\t", "-Z")
    own = [f"application-id={form}", f"events-topic={form}", f"slabs-topic={form}-slabs", f"dead-letter-topic={form}-letters", "partitions=1",
           "threads=1", "event-interval=1s", "event-grace=0", "close-after=1s", *settings]
    with Service(work / f"{form}-service", "", [f"--config={work}/inserts.yaml", f"--bootstrap-server={broker}"]) as service:
        service.start(*(f"--set={setting}" for setting in own))
        yield


def check_counts(form: str, inserted: float, *settings: str) -> None:
    with counting(form, *settings):
        wait_for(f"a slab from the {form} records", lambda: consume(broker, f"{form}-slabs"))
    slab = json.loads(consume(broker, f"{form}-slabs")[0])
    assert sorted(slab["cells"]) == [["north", "count", 2], ["north", f"sum({'' if form == 'flat' else 'after.'}amount)", 13.59]], slab
    assert abs(seconds(slab["time"]) - inserted) < 5, slab
    assert not consume(broker, f"{form}-letters")


with database(), ExitStack() as captures:
    wait_for("PostgreSQL", lambda: sql("select 1"))
    sql("create table orders (id serial primary key, shop text, amount numeric(10, 2), created_at timestamp default now());"
        "insert into orders (shop, amount) values ('north', 100), ('south', 200)")
    for name in FORMS:
        captures.enter_context(capture(name))
    wait_for("the snapshots", lambda: all(len(records(name)) == 2 for name in FORMS))
    now = time.time()
    sql("insert into orders (shop, amount) values ('north', 12.34), ('north', 1.25); update orders set amount = 7 where id = 1; delete from orders where id = 2")
    wait_for("the changes", lambda: all(len(records(name)) >= 6 for name in FORMS))

recipe = Path("docs/recipes.md").read_text().partition("## Inserts into a database")[2]
(work / "inserts.yaml").write_text(re.findall(r"```yaml\n(.*?)```", recipe, re.DOTALL)[0])
with EmbeddedBroker(work / "broker", "--set=partitions=1") as kafka:
    kafka.start()
    broker = kafka.address
    check_counts("typed", now)
    check_counts("doubles", now)
    check_counts("flat", now, "event-where=__op == 'c'", "event-axes=shop", "event-time=created_at", "event-measures=count,sum(amount)")
    with counting("bare"):
        wait_for("the hint for decimals", lambda: any("decimal.handling.mode" in letter for letter in consume(broker, "bare-letters", form="%h")))
print("only the inserts are counted, at their right time, with and without schemas, and flattened")
