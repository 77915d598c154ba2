"""deployment.py VERSION: checks that the files in deploy/ agree, and prints the SLABWATCH_* variables they set."""

import re
import sys
from pathlib import Path
from typing import Any

import yaml

DEPLOY = Path("deploy")


def load(name: str) -> dict[str, Any]:
    return yaml.safe_load((DEPLOY / name).read_text())


dockerfile = (DEPLOY / "Dockerfile").read_text()
user = int(re.findall(r"^USER (\d+)", dockerfile, re.MULTILINE)[-1])
port = int(re.findall(r"^EXPOSE (\d+)", dockerfile, re.MULTILINE)[-1])
variables = dict(re.findall(r"(SLABWATCH_\w+)=(\S+)", dockerfile))
assert user != 0, "the image runs as root"

services = load("compose.yaml")["services"]
assert services["slabwatch"]["image"] == f"slabwatch:{sys.argv[1]}", "Compose names another version"
for name, service in services.items():
    for published in service.get("ports", []):
        assert published.startswith("127.0.0.1:"), f"{name} publishes {published} beyond loopback"
    for volume in service.get("volumes", []):
        source = volume.partition(":")[0]
        assert not source.startswith(".") or (DEPLOY / source).exists(), f"{name} mounts {source}, which is missing"
    variables |= service.get("environment", {})

assert load("kubernetes/kustomization.yaml")["images"][0]["newTag"] == sys.argv[1], "Kustomize names another version"
stateful = load("kubernetes/statefulset.yaml")["spec"]
headless = load("kubernetes/service.yaml")
pod = stateful["template"]["spec"]
(container,) = pod["containers"]
assert stateful["serviceName"] == headless["metadata"]["name"], "the pods get no stable names"
for selector in (stateful["selector"]["matchLabels"], headless["spec"]["selector"],
                 load("kubernetes/disruption-budget.yaml")["spec"]["selector"]["matchLabels"]):
    assert selector == stateful["template"]["metadata"]["labels"], f"{selector} selects no pod"
assert pod["securityContext"]["runAsUser"] == user, "the pod's user is not the image's"
ports = {entry["name"]: entry["containerPort"] for entry in container["ports"]}
for probe, route in ("startup", "live"), ("liveness", "live"), ("readiness", "ready"):
    request = container[f"{probe}Probe"]["httpGet"]
    assert (request["path"], ports[request["port"]]) == (f"/health/{route}", port), f"the {probe} probe is wrong"
mounts = {mount["mountPath"]: mount["name"] for mount in container["volumeMounts"]}
claims = {claim["metadata"]["name"] for claim in stateful["volumeClaimTemplates"]}
assert set(mounts.values()) == claims | {volume["name"] for volume in pod["volumes"]}, "volumes and mounts differ"
assert mounts[variables["SLABWATCH_DATA_DIR"]] in claims, "the state is not on a lasting volume"
variables |= {entry["name"]: entry.get("value", "slabwatch-0") for entry in container["env"]}

for name, value in variables.items():
    if name.startswith("SLABWATCH_"):
        print(f"{name}={value}")
