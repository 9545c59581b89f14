"""The formats of workbooks. Each reader fills a `SheetBuilder`, so limits and cells mean the same in all."""

__all__ = ["xlsx"]
