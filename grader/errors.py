"""The error that means "bad input", as opposed to a fault of the grader's own."""

from grader.wording import Language, Message


class GraderError(ValueError):
    """The job cannot be done as asked. Each message names a file, a place and a remedy."""

    def __init__(self, *messages: Message) -> None:
        super().__init__(*messages)
        self.messages = messages

    def text(self, language: Language = "en") -> str:
        return "\n".join(message.text(language) for message in self.messages)

    def __str__(self) -> str:
        return self.text()
