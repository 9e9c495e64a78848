"""The one error that users are meant to see."""

from inckpp.option_names import as_keyword, spelled


class InputError(ValueError):
    """Bad input. The message is plain text that names the cause and the way out."""

    def __init__(self, message: object = "", *more: object) -> None:
        self.marked = str(message)  # with its options still to be spelled, for the command and the app
        super().__init__(spelled(self.marked, as_keyword), *more)
