"""Faults that befall two instances with standby replicas, on three brokers, while slabs keep coming."""

import random
import statistics
import time
from collections import defaultdict

from harness.checking import check, wait_for
from harness.processes import Service

from .load import TAKEN_OVER_WITHIN_SECONDS, back_to_work, steady_load
from .quorum import Node, Quorum
from .rig import PARTITIONS, Rig

# Each round of the long form kills two brokers and two instances.
LONG_ROUNDS = 25


class Faults:
    """Each fault notes how long the service took to get back to work, and leaves every process running again."""

    def __init__(self, rig: Rig, quorum: Quorum) -> None:
        self.seconds: defaultdict[str, list[float]] = defaultdict(list)
        self._rig, self._quorum = rig, quorum
        self._random = random.Random(1)

    def kill_leader(self) -> None:
        topic = self._random.choice(["slabs", "alerts", "streams-changelog"])
        leader = self._quorum.leader(f"{self._rig.name}-{topic}", self._random.randrange(PARTITIONS))
        self._kill_broker("a partition's leader is killed", leader)

    def kill_coordinator(self) -> None:
        self._kill_broker("the transaction coordinator is killed", self._quorum.leader("__transaction_state"))

    def restart_brokers(self) -> None:
        for node in self._quorum.nodes:
            began = self._now()
            node.stop()
            self._note("a broker is restarted", began)
            node.launch()
            self._quorum.await_health()

    def freeze(self, service: Service) -> None:
        """Work can only go on once the frozen instance's session has run out, and the other has taken over."""
        self._await_work(service)
        began = self._now()
        service.freeze()
        try:
            self._note("an instance is frozen", began)
        finally:
            service.thaw()
        self._await_work(service)

    def kill_instance(self, service: Service, at_once: bool) -> None:
        began = self._now()
        service.kill()
        if at_once:
            service.launch()
            self._note("an instance is killed and restarted", began)
        else:
            self._note("an instance is killed and stays down", began)
            service.launch()
        self._await_work(service)

    def _kill_broker(self, fault: str, node: Node) -> None:
        began = self._now()
        node.kill()
        self._note(fault, began)
        node.launch()
        self._quorum.await_health()

    def _await_work(self, service: Service) -> None:
        before = service.judged()
        wait_for("the instance to have work", lambda: service.check_alive() or service.judged() > before, 300)

    def _now(self) -> float:
        """Returns the time after a pause, which lets each fault fall at another point of a commit."""
        time.sleep(self._random.uniform(0, 0.5))
        return time.monotonic()

    def _note(self, fault: str, began: float) -> None:
        self.seconds[fault].append(back_to_work(self._rig, began))


def three_brokers(rig: Rig, long: bool) -> None:
    assert isinstance(rig.broker, Quorum)
    faults = Faults(rig, rig.broker)
    # An instance that returns gets work at once, and need not wait a minute for the next rebalance.
    settings = ("--set=kafka.num.standby.replicas=1", "--set=kafka.acceptable.recovery.lag=100000000")
    first, second = (rig.start_service(*settings) for _ in range(2))
    with steady_load(rig, 60):
        for service in (first, second):
            wait_for("standby replicas", lambda: len(list(service.data.glob("state/*/*/0_*/rocksdb"))) == PARTITIONS)
        for turn in range(LONG_ROUNDS if long else 1):
            faults.kill_leader()
            faults.kill_coordinator()
            faults.kill_instance(first, at_once=False)
            if long:
                faults.kill_instance(second, at_once=True)
            if turn % 10 == 0:
                faults.restart_brokers()
                faults.freeze(second)
    for fault, times in faults.seconds.items():
        median, worst = statistics.median(times), max(times)
        rig.report(f"{fault} ({len(times)}×): back to work in a median of {median:.1f} s, at worst {worst:.1f} s")
    first.stop()
    second.stop()
    rig.check_against_unbroken_run()
    takeover = max(faults.seconds["an instance is killed and stays down"])
    check(not long or takeover <= TAKEN_OVER_WITHIN_SECONDS, f"a takeover took {takeover:.1f} s")
