"""facetcli completion, and the names that a shell may complete."""

from collections.abc import Callable

import click
from click.shell_completion import get_completion_class

from facetcli import catalogue
from facetcli.cli.options import Choice


def names_of(*kinds: str) -> list[str]:
    return [entry["name"] for entry in catalogue() if entry["kind"] in kinds]


def completing(*kinds: str) -> Callable[[click.Context, click.Parameter, str], list[str]]:
    return lambda ctx, param, start: [name for name in names_of(*kinds) if name.startswith(start)]


@click.command("completion", short_help="Print the script that sets up shell completion.")
@click.argument("shell", type=Choice(["bash", "zsh", "fish"]))
@click.pass_context
def command(ctx: click.Context, shell: str) -> None:
    """Print a script that completes commands, options, seeds and mappings.

    To keep it, put `eval "$(facetcli completion bash)"` in ~/.bashrc, or the like for zsh and fish.

    \b
    Examples:
      facetcli completion bash
    """
    completer = get_completion_class(shell)
    assert completer
    click.echo(completer(ctx.find_root().command, {}, "facetcli", "_FACETCLI_COMPLETE").source())
