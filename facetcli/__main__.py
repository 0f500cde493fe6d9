"""The entry point, of `facetcli` and of `python -m facetcli`."""

import gc
import os
import sys


def main() -> None:
    # Nothing here uses BLAS, whose threads would only slow the loading of numpy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(1_000_000)  # a run makes many objects and hardly any cycles
    try:  # Ctrl-C may come while the modules load
        from facetcli.cli.main import run

        code = run(sys.argv[1:])
    except KeyboardInterrupt:
        code = 130
    except Exception as error:  # Python would exit 1, which here means "no"
        print(f"error: facetcli cannot start ({error}); install it again", file=sys.stderr)
        code = 70
    gc.freeze()  # nothing is worth collecting on the way out
    sys.exit(code)


if __name__ == "__main__":
    main()
