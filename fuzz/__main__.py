"""Damage the sample of each format at random and read it. Inputs that fail are saved, one for each kind of failure."""

import argparse
import sys
import tempfile
import time
import traceback
from pathlib import Path
from random import Random

from fuzz.check import check
from fuzz.mutations import mutate

SAMPLES = Path(__file__).parent.parent / "tests" / "readers" / "samples"
SLOW_CPU_SECONDS = 3


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m fuzz", description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=Random().randrange(10**6))
    parser.add_argument("samples", nargs="*", type=Path, default=sorted(SAMPLES.iterdir()))
    options = parser.parse_args()
    samples = [path.read_bytes() for path in options.samples]
    random, deadline = Random(options.seed), time.monotonic() + options.seconds
    runs, failures = 0, set()
    while time.monotonic() < deadline:
        data = mutate(samples[runs % len(samples)], random.choice(samples), random)
        runs += 1
        try:
            started = time.process_time()
            check(data)
            assert time.process_time() - started < SLOW_CPU_SECONDS, "too slow"
        except KeyboardInterrupt:
            break
        except BaseException as error:  # a panic in a Rust library is no Exception
            place = traceback.extract_tb(error.__traceback__)[-1]
            if (kind := (type(error), place.filename, place.lineno)) not in failures:
                failures.add(kind)
                with tempfile.NamedTemporaryFile(prefix="fuzz-", delete=False) as saved:
                    saved.write(data)
                print(f"Failed on {saved.name}\n{traceback.format_exc(limit=-4)}")
    print(f"seed {options.seed}: {runs} inputs, {len(failures)} kinds of failure")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
