#!/usr/bin/env python3
"""Runs a recipe, or the same renames, in many projects, over the replicas of a refsynth service.

    migration_bot.py --server dns:///refsynth:50051 --spec java --recipe rewrite.yml projects/*
    migration_bot.py --server dns:///refsynth:50051 --spec java \\
        --rename 'class (Widget)\\b' Gadget --rename 'int (count)\\b' total --write projects/*

Prints one JSON line for each project, in the order given. Exits with 0 if every project is done,
1 if a change was refused, and 2 if a project failed.
"""
import argparse
import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import refsynth
from refsynth.v1.service_pb2 import RefusalReason

EXIT_CODES = {"refused": 1, "failed": 2}


@dataclass
class Migration:
    client: refsynth.Client
    spec: str
    file_endings: list[str]
    options: argparse.Namespace

    def report(self, project: str) -> dict[str, Any]:
        """One project's trouble must not stop the others."""
        try:
            return {"project": project, **self.migrate(project)}
        except (refsynth.Error, OSError, UnicodeError) as error:
            return {"project": project, "result": "failed", "error": str(error)}

    def migrate(self, project: str) -> dict[str, Any]:
        files = refsynth.read_files(project, self.file_endings)
        try:
            outcome = self.outcome(files) if files else refsynth.Outcome()
        except refsynth.Refused as refused:
            return {"result": "refused", "refusals": [
                {"reason": RefusalReason.Name(refusal.reason), "message": refusal.message}
                for refusal in refused.refusals]}
        files, outcome = refsynth.with_resources(project, files, outcome)
        names = list(files)
        touched = {*(edit.span.file for edit in outcome.edits), *outcome.deleted_files,
                   *(move.file for move in outcome.moves)}
        changed = [*(names[index] for index in touched), *(new.name for new in outcome.new_files)]
        # These say what could not be checked, which the project's reviewer must know.
        notes = {"notes": [note.message for note in outcome.notes],
                 "trusted": [missing.name for missing in outcome.trusted]}
        notes = {key: texts for key, texts in notes.items() if texts}
        if not changed:
            return {"result": "unchanged", **notes}
        if self.options.write:
            refsynth.write(project, files, outcome)
        return {"result": "renamed" if self.options.rename else "migrated",
                "edits": len(outcome.edits), "files": sorted(changed), **notes}

    def outcome(self, files: refsynth.Files) -> refsynth.Outcome:
        options = self.options
        program = refsynth.make_program(files, options.api, trust_missing=options.trust_missing)
        if not options.rename:
            return self.client.migrate(self.spec, program, options.recipe, name=options.name,
                                       skip_unsupported=options.skip_unsupported,
                                       widen=options.widen, add_imports=True)
        renamings = [refsynth.renaming(files, name, match.start(1), new_name)
                     for name, data in files.items()
                     for pattern, new_name in options.rename for match in pattern.finditer(data)]
        if not renamings:
            return refsynth.Outcome()
        return self.client.rename(self.spec, program, renamings)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("projects", nargs="+", metavar="PROJECT", help="a folder of source files")
    parser.add_argument("--server", action="append", help="a replica; default: REFSYNTH_SERVER")
    parser.add_argument("--spec", required=True)
    change = parser.add_mutually_exclusive_group(required=True)
    change.add_argument("--rename", nargs=2, action="append", default=[],
                        metavar=("PATTERN", "NAME"), help="group 1 of PATTERN is the old name")
    change.add_argument("--recipe", metavar="FILE", help="a file of OpenRewrite's YAML",
                        type=lambda name: Path(name).read_text(encoding="utf-8"))
    parser.add_argument("--name", default="", help="a recipe in that file; default: the first")
    parser.add_argument("--skip-unsupported", action="store_true",
                        help="leave out the recipe's steps that refsynth cannot run")
    parser.add_argument("--widen", action="store_true", help="let the recipe widen access")
    parser.add_argument("--api", action="append", default=[], metavar="FILE",
                        type=lambda name: Path(name).read_bytes(),
                        help="a library of all the projects, as `refsynth api` prints it")
    parser.add_argument("--trust-missing", action="store_true",
                        help="assume that missing classes capture no name")
    parser.add_argument("--write", action="store_true", help="change the files")
    parser.add_argument("--jobs", type=int, default=8, help="projects at a time")
    parser.add_argument("--timeout", type=float, default=600, help="seconds for one project")
    parser.add_argument("--token-file")
    for option in ("--tls-ca", "--tls-cert", "--tls-key"):
        parser.add_argument(option, metavar="FILE")
    arguments = parser.parse_args()
    try:
        arguments.rename = [(re.compile(text.encode()), name) for text, name in arguments.rename]
    except re.error as error:
        parser.error(f"--rename: {error}")
    if any(pattern.groups == 0 for pattern, _ in arguments.rename):
        parser.error("--rename: a pattern needs a group round the name")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    tls = refsynth.Tls(arguments.tls_ca, arguments.tls_cert, arguments.tls_key)
    with refsynth.Client(arguments.server, timeout=arguments.timeout,
                         tls=tls if tls != refsynth.Tls() else None,
                         token_file=arguments.token_file) as client:
        specs = {spec.id: spec for spec in client.list_specs()}
        if arguments.spec not in specs:
            raise ValueError(f"the server has no spec {arguments.spec}, only {', '.join(specs)}")
        spec = specs[arguments.spec]
        # Pinned, so that a rollout cannot change the rules halfway through.
        migration = Migration(client, f"{spec.id}@{spec.digest}", list(spec.file_endings),
                              arguments)
        exit_code = 0
        with ThreadPoolExecutor(arguments.jobs) as threads:
            for report in threads.map(migration.report, arguments.projects):
                print(json.dumps(report), flush=True)
                exit_code = max(exit_code, EXIT_CODES.get(report["result"], 0))
        return exit_code


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (refsynth.Error, OSError, ValueError) as failure:
        print(f"migration_bot: {failure}", file=sys.stderr)
        sys.exit(2)
