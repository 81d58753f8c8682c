"""A command's help, without the Python types and braces that Typer would show."""

from typing import Any

from typer.core import TyperArgument, TyperCommand


class PlainCommand(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(str(each.metavar) for each in self._list_arguments())]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        arguments = self._list_arguments()
        options = (each for each in self.get_params(ctx) if each not in arguments)
        for title, rows in (
            ("Arguments", [(each.metavar, each.help) for each in arguments]),
            ("Options", [each.get_help_record(ctx) for each in options]),
        ):
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)

    def _list_arguments(self) -> list[TyperArgument]:
        return [each for each in self.params if isinstance(each, TyperArgument)]
