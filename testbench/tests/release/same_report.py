#!/usr/bin/env python3
"""same_report.py RELEASED.json.gz TODAY.json [CORRECTED]

Fails if they differ by more than added keys, outside the places that the pattern CORRECTED matches.
"""

import gzip
import json
import re
import sys
from collections.abc import Iterator


def differences(released: object, today: object, place: str) -> Iterator[str]:
    if isinstance(released, dict) and isinstance(today, dict):
        for key, value in released.items():
            if key in today:
                yield from differences(value, today[key], f"{place}/{key}")
            else:
                yield f"{place}/{key} is gone"
    elif isinstance(released, list) and isinstance(today, list) and len(released) == len(today):
        for index, pair in enumerate(zip(released, today)):
            yield from differences(*pair, f"{place}/{index}")
    elif released != today or isinstance(released, bool) != isinstance(today, bool):
        yield f"{place} was {released!r}, and is {today!r}"


with gzip.open(sys.argv[1]) as stored, open(sys.argv[2], "rb") as fresh:
    found = list(differences(json.load(stored), json.load(fresh), ""))
for corrected in sys.argv[3:]:
    found = [each for each in found if not re.fullmatch(corrected, each.split()[0])]
if found:
    sys.exit("\n".join([f"{sys.argv[1]}: {len(found)} differences", *found[:40]]))
