"""What the store raises. Each message is fit to show to a user."""


class StoreError(Exception):
    pass


class UnknownJobError(StoreError):
    def __init__(self) -> None:
        super().__init__("There is no such job. It may have expired or been deleted.")


class IdempotencyError(StoreError):
    def __init__(self) -> None:
        super().__init__(
            "This Idempotency-Key was already used for another request. Give each job its own key."
        )


class QuotaError(StoreError):
    def __init__(self, limit: int) -> None:
        super().__init__(
            f"Your queue is at its limit of {limit}. Wait for a job to end, or cancel one."
        )


class UnavailableError(StoreError):
    """Redis is away or full. The same call can be made again."""


class FullError(UnavailableError):
    def __init__(self) -> None:
        super().__init__(
            "The job store is full. Try again later, or delete jobs that you no longer need."
        )


class FormatVersionError(StoreError):
    def __init__(self, version: int) -> None:
        super().__init__(
            f"This job is stored in format {version}, which only a later release of Farkas reads."
        )


class RefusalError(Exception):
    """Raised while answering a question that has no answer. It is kept as an answer would be."""

    def __init__(self, reason: str, code: str = "refused") -> None:
        super().__init__(reason)
        self.reason = reason
        self.code = code
