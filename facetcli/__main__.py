"""The entry point, of `facetcli` and of `python -m facetcli`."""

import sys


def main() -> None:
    try:  # Ctrl-C may come while the modules load
        from facetcli.cli.main import run

        code = run(sys.argv[1:])
    except KeyboardInterrupt:
        code = 130
    sys.exit(code)


if __name__ == "__main__":
    main()
