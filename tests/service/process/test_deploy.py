"""All of deploy/ that can be verified without a cluster or a container engine."""
import json
import os
import re
import shutil
import subprocess
import urllib.parse
from pathlib import Path

import pytest
import refsynth
import yaml

from harness import ENDLESS, ROOT, SERVING, SMALL, health, http_get, own_connection, wait_for

DEPLOY = ROOT / "deploy"


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, **options)


def output(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def on_loopback(argument):
    return re.sub(r"0\.0\.0\.0:\d+", "127.0.0.1:0", argument)


@pytest.fixture(scope="module")
def manifests():
    files = {path.name: yaml.safe_load(path.read_text())
             for path in (DEPLOY / "kubernetes").iterdir()}
    assert sorted(files.pop("kustomization.yaml")["resources"]) == sorted(files)
    return {manifest["kind"]: manifest for manifest in files.values()}


def test_the_manifests_fit_the_schemas(manifests):
    assert sorted(manifests) == ["Deployment", "HorizontalPodAutoscaler", "NetworkPolicy",
                                 "PodDisruptionBudget", "Service"]
    validate = ("node", Path(__file__).with_name("validate_manifests.js"))
    objects = json.dumps(list(manifests.values()))
    output(*validate, input=objects)
    spoiled = run(*validate, input=objects.replace('"maxReplicas": 20', '"maxReplicas": "many"'))
    assert "maxReplicas" in spoiled.stderr


def test_the_manifests_agree_with_each_other(manifests):
    template = manifests["Deployment"]["spec"]["template"]
    labels = template["metadata"]["labels"]
    assert manifests["Service"]["spec"]["selector"] == labels
    for kind, key in [("Deployment", "selector"), ("PodDisruptionBudget", "selector"),
                      ("NetworkPolicy", "podSelector")]:
        assert manifests[kind]["spec"][key] == {"matchLabels": labels}

    [container] = template["spec"]["containers"]
    flags = dict(argument.split("=") for argument in container["args"][1:])
    ports = {port["name"]: port["containerPort"] for port in container["ports"]}
    assert [flags[flag] for flag in ("--listen", "--health-listen", "--metrics")] == [
        f"0.0.0.0:{ports[name]}" for name in ("grpc", "health", "metrics")]
    assert container["readinessProbe"]["grpc"]["port"] == ports["health"]
    assert container["livenessProbe"]["grpc"]["port"] == ports["health"]
    assert (float(flags["--drain-delay-seconds"]) + float(flags["--drain-seconds"])
            < template["spec"]["terminationGracePeriodSeconds"])


def test_the_deployments_arguments_start_a_server(manifests, serve, certificates, tmp_path):
    [container] = manifests["Deployment"]["spec"]["template"]["spec"]["containers"]
    mounts = {mount["name"]: tmp_path / mount["mountPath"].lstrip("/")
              for mount in container["volumeMounts"]}
    for folder in mounts.values():
        folder.mkdir(parents=True)
    for ending in ("crt", "key"):
        shutil.copy(certificates / f"server.{ending}", mounts["tls"] / f"tls.{ending}")
    (mounts["tokens"] / "tokens").write_text("secret\n")

    server = serve(*[on_loopback(argument).replace("=/", f"={tmp_path}/")
                     for argument in container["args"][1:]])
    with own_connection(server.listening["health"]) as channel:
        assert health(channel) == SERVING
    with server.client(tls=refsynth.Tls(certificates / "ca.crt"),
                       token_file=mounts["tokens"] / "tokens") as client:
        assert client.check("lm", SMALL).well_typed


def test_the_compose_file_is_valid_and_its_command_starts_a_server(serve, tmp_path):
    no_engine = {**os.environ, "DOCKER_HOST": f"unix://{tmp_path}/no-engine"}
    config = output("docker-compose", "config", cwd=ROOT, env=no_engine)
    services = yaml.safe_load(config)["services"]
    sources = [volume.split(":")[0] for name in ("prometheus", "grafana")
               for volume in services[name]["volumes"]]
    assert all(Path(source).exists() for source in sources)
    server = serve(*[on_loopback(argument).replace("=/packs", f"={tmp_path}")
                     for argument in services["refsynth"]["command"][1:]])
    _, program, *arguments = services["refsynth"]["healthcheck"]["test"]
    assert "lm" in output(Path(os.environ["REFSYNTH"]).with_name(program),
                          *[word.replace("127.0.0.1:50051", server.address) for word in arguments])


def test_promtool_accepts_the_rules_and_the_metrics(serve):
    output("promtool", "check", "config", DEPLOY / "prometheus/prometheus.yml")
    output("promtool", "test", "rules", DEPLOY / "prometheus/alerts_test.yml")
    # The exposer_* series are prometheus-cpp's own.
    lines = [line for line in serve().metrics_text().splitlines() if "exposer_" not in line]
    output("promtool", "check", "metrics", input="\n".join(lines) + "\n")


@pytest.fixture
def scraped(serve, tmp_path):
    """A server, and a function that queries a real Prometheus that scrapes it."""
    server = serve()
    config = yaml.safe_load((DEPLOY / "prometheus/prometheus.yml").read_text())
    config["global"] = {"scrape_interval": "200ms", "evaluation_interval": "1s"}
    config["rule_files"] = [str(DEPLOY / "prometheus" / name) for name in config["rule_files"]]
    config["scrape_configs"][0]["static_configs"][0]["targets"] = [server.listening["metrics"]]
    (tmp_path / "prometheus.yml").write_text(yaml.safe_dump(config))
    log = tmp_path / "prometheus.log"
    with log.open("wb") as stream, subprocess.Popen(
            ["prometheus", f"--config.file={tmp_path}/prometheus.yml",
             f"--storage.tsdb.path={tmp_path}/data", "--web.listen-address=127.0.0.1:0"],
            stderr=stream) as prometheus:
        try:
            wait_for(lambda: "Server is ready" in log.read_text())
            address = re.search(r'"Listening on" address=(\S+)', log.read_text())[1]

            def query(expression):
                encoded = urllib.parse.urlencode({"query": expression})
                reply = json.loads(http_get(f"http://{address}/api/v1/query?{encoded}"))
                return reply["data"]["result"]

            yield server, query
        finally:
            prometheus.kill()


def test_every_query_of_the_dashboard_and_the_alerts_finds_real_metrics(scraped):
    server, query = scraped
    dashboard = json.loads((DEPLOY / "grafana/dashboard.json").read_text())
    charts = [target["expr"].replace("$__rate_interval", "1m")
              for panel in dashboard["panels"] for target in panel["targets"]]
    [group] = yaml.safe_load((DEPLOY / "prometheus/alerts.yml").read_text())["groups"]
    alerts = [rule["expr"] for rule in group["rules"]]

    with server.client() as client:
        wait_for(lambda: list(client.synthesize("fgj", *ENDLESS, max_candidates=1))
                 and query('rate(refsynth_calls_total{status="OK"}[1m]) > 0'))
    assert [chart for chart in charts if not query(chart)] == []
    selectors = {selector for expression in charts + alerts for selector
                 in re.findall(r"\b(?:up|refsynth_\w+|process_\w+)\b(?:{[^}]*})?", expression)}
    assert len(selectors) > 10
    assert [selector for selector in selectors if not query(selector)] == []
    assert [alert for alert in alerts if query(alert)] == []
